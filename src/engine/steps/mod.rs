//! Carries out the steps of a case. Each step is a function of the trial.

mod at_once;
mod body;
mod given;
mod hidden_policy;
mod lag;
mod limits;
mod meanwhile;
mod partner;
mod perform;
mod premises;
mod provision;
mod reading;
mod relocation;
mod request;
mod rerouting;
mod review;
mod sending;
mod sequence;
mod sip;
mod sip_copies;
mod sip_documents;
mod sip_notifier;
mod sip_subscriber;
mod sip_timers;
mod spare;
mod state;
mod tokens;
mod validity;
mod vouching;

pub use provision::make_up_control;
pub use sequence::play;
pub use sip::{end_subscriptions, sip_exchanges};
