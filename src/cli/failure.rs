//! Why a command could not do its work, and the exit code for that.

use crate::input::InputError;
use crate::results::Secrets;
use crate::terminal::eprintln;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The call or a file is wrong. Nothing was sent.
    #[error("{0}")]
    Input(String),
    /// Something around the suite failed, such as a port or the disk.
    #[error("{0}")]
    Surroundings(String),
}

impl Failure {
    /// Says what went wrong, and returns the exit code.
    pub fn report(&self) -> u8 {
        let mut text = self.to_string();
        Secrets::of_process().redact(&mut text);
        eprintln!("error: {text}");
        match self {
            Self::Input(_) => 2,
            Self::Surroundings(_) => 3,
        }
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<Vec<InputError>> for Failure {
    fn from(errors: Vec<InputError>) -> Self {
        Self::Input(errors.iter().map(ToString::to_string).collect::<Vec<_>>().join("\nerror: "))
    }
}

impl From<crate::client::BadSetting> for Failure {
    fn from(error: crate::client::BadSetting) -> Self {
        Self::Input(error.to_string())
    }
}
