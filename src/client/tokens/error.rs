//! Why a user's source gives no token.

use std::path::PathBuf;

use super::answer::Refusal;

#[derive(Clone, Debug, thiserror::Error)]
pub enum TokenError {
    /// A file, variable, program or key of the profile cannot be used, for this cause.
    #[error("{0}")]
    Source(String),
    #[error("its source did not answer in time")]
    TooSlow,
    /// The token is that of this other user.
    #[error("it gives the token of {0}; each user needs a token of their own")]
    Shared(String),
    #[error("cannot sign: {0}")]
    Signing(String),
    #[error("there is no {}", .0.display())]
    NoFile(PathBuf),
    #[error("another run keeps {} locked; end that run", .0.display())]
    Locked(PathBuf),
    #[error("the refresh token is empty")]
    EmptyRefreshToken,
    #[error(transparent)]
    Refused(Refusal),
    #[error("{url} gave no access_token to use: {cause}")]
    Unusable { url: String, cause: String },
    /// The refresh token in the user's file is missing or void.
    #[error("{cause}; get a refresh token with the command `login {user}`")]
    NeedsLogin { user: String, cause: Box<Self> },
    /// The same for one that is written in the profile.
    #[error("{0}; give a new refresh_token")]
    NeedsRefreshToken(Box<Self>),
}
