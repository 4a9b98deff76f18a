//! What is derived from results, in words that are the same in every format.

pub mod bulk;
pub mod coverage;
pub mod curl;
pub mod excuses;
pub mod explanation;
pub mod ics;
pub mod job;
pub mod learnt;
pub mod overview;
pub mod particulars;
pub mod problems;
pub mod procedures;
pub mod server_words;
pub mod statements;
pub mod timings;
pub mod transcript;
pub mod untested;
