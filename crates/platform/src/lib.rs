//! Files, JSON, threads and entropy, on a desktop and in a browser. Users name the crate `rescue-elite`.

pub mod entropy;
pub mod json;
pub mod storage;
pub mod threads;
