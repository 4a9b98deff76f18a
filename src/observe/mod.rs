//! Judges the procedures in a packet capture.
//!
//! `capture` reads the messages, `calls` follows each through proxies, and `joining` sorts them into
//! procedures. `regroup`, `excluding` and `subscriptions` say what the capture shows of one, as a
//! `Scene`. `judging` holds a scene against `testcases/observed.yaml`, which has all the rules.

mod account;
mod calls;
mod capture;
mod documents;
mod excluding;
mod following;
mod joining;
mod judging;
mod observer;
mod parties;
mod regroup;
mod rules;
mod scene;
mod subscriptions;
mod users;
mod world;

pub use capture::{CaptureError, read};
pub use observer::Observer;
