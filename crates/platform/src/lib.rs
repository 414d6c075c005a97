//! Files, JSON, threads and entropy, on a desktop and in a browser. Users get what they need of these through
//! the crate `rescue-elite`.

pub mod entropy;
pub mod json;
pub mod storage;
pub mod threads;
