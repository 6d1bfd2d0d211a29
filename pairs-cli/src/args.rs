//! Groups of flags that several commands share, through `#[command(flatten)]`.

pub(crate) mod rules;
pub(crate) mod sample;
