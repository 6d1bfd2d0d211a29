//! PAIRS: reads an infrared spectrum and says which functional groups are present, how probably, and why.
fn main() {}
