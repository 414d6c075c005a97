//! Why the server does not do what it is asked.

use axum::http::header::{RETRY_AFTER, WWW_AUTHENTICATE};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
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
    /// The disk failed. The client is not told the path.
    #[error("the server could not write to its disk")]
    Disk(#[from] FileError),
}

impl Refusal {
    pub fn unassigned() -> Self {
        Self::Malformed(
            "has an attempt at a level that this participant was not assigned".to_owned(),
        )
    }

    fn status(&self) -> StatusCode {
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

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let mut response = (self.status(), format!("{self}\n")).into_response();
        let headers = response.headers_mut();
        match self {
            Self::TooOften | Self::Busy | Self::CaveNotMade(_) => {
                headers.insert(RETRY_AFTER, HeaderValue::from_static("1"));
            }
            Self::Withdrawn => {
                let reason = r#"Bearer error="invalid_token", error_description="withdrawn""#;
                headers.insert(WWW_AUTHENTICATE, HeaderValue::from_static(reason));
            }
            _ => {}
        }
        response
    }
}
