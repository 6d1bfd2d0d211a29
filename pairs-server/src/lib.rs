//! The REST API and web page of PAIRS.
