//! Why the server does not do what it is asked.

use hyper::StatusCode;
use rescue_platform::storage::FileError;
use rescue_study::protocol::Trial;

use super::limits::PARTICIPANT_BYTES;

#[derive(Debug, thiserror::Error)]
pub(super) enum Refusal {
    #[error("there is nothing at this address")]
    NotFound,
    #[error("this address does not take that method")]
    Method,
    #[error("the request has no secret of a participant of this study")]
    Stranger,
    #[error("this participant has withdrawn")]
    Withdrawn,
    #[error("the log is another participant's")]
    NotOwn,
    #[error("the request {0}")]
    Malformed(String),
    #[error("the request is larger than the limit of {0} bytes")]
    TooLarge(usize),
    #[error("the request took too long to arrive")]
    TooSlow,
    #[error("too many requests; wait, and send again")]
    TooOften,
    #[error("the server is busy; wait, and send again")]
    Busy,
    /// The route makes the cave and tries again, so a client rarely hears this.
    #[error("the participant's cave is not ready; wait, and send again")]
    CaveNotMade(Box<Trial>),
    #[error("this participant has reached the limit of {} MB", PARTICIPANT_BYTES >> 20)]
    OverShare,
    #[error("the study has reached its limit of disk space or of participants")]
    Full,
    /// The client is not told the path.
    #[error("the server could not write to its disk")]
    Disk(#[from] FileError),
}

impl Refusal {
    pub fn unassigned() -> Self {
        Self::Malformed(
            "has an attempt at a level that this participant was not assigned".to_owned(),
        )
    }
    pub fn status(&self) -> StatusCode {
        match self {
            Self::NotFound => StatusCode::NOT_FOUND,
            Self::Method => StatusCode::METHOD_NOT_ALLOWED,
            Self::Stranger | Self::Withdrawn => StatusCode::UNAUTHORIZED,
            Self::NotOwn => StatusCode::FORBIDDEN,
            Self::Malformed(_) => StatusCode::BAD_REQUEST,
            Self::TooLarge(_) | Self::OverShare => StatusCode::PAYLOAD_TOO_LARGE,
            Self::TooSlow => StatusCode::REQUEST_TIMEOUT,
            Self::TooOften => StatusCode::TOO_MANY_REQUESTS,
            Self::Busy | Self::CaveNotMade(_) => StatusCode::SERVICE_UNAVAILABLE,
            Self::Full => StatusCode::INSUFFICIENT_STORAGE,
            Self::Disk(_) => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }
}
