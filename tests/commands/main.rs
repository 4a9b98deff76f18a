//! Runs the built binary as a user would, in empty folders and against servers on loopback.

mod catalogue;
mod checkout;
mod console;
mod deployed;
mod detours;
mod doctor;
mod evidence;
mod explore;
mod forms;
mod headline;
mod hostile;
mod interop;
mod interruption;
mod key_delivery;
mod keys;
mod profiles;
mod published;
mod run;
mod scope;
mod site;
mod staging;
mod standing;
mod statements;
mod support;
mod tls;
mod tokens;
