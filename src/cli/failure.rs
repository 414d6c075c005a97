//! The ways in which a command ends badly, and their exit statuses.

use std::io::Write;
use std::process::ExitCode;

use rescue_levels::generate::{GenerateError, NamedLevelError};
use rescue_levels::graph::{SizeError, TargetError};
use rescue_platform::storage::FileError;

pub(super) enum Failure {
    /// The arguments ask for something impossible.
    Usage(String),
    Error(String),
    /// A negative verdict, or errors that have been printed already.
    Verdict,
    /// Whoever read the output has stopped reading.
    ClosedPipe,
}

impl Failure {
    /// `Ok` if `all_well`, and otherwise a failure with no message.
    pub fn unless(all_well: bool) -> Result<(), Self> {
        if all_well { Ok(()) } else { Err(Self::Verdict) }
    }

    pub fn report(self) -> ExitCode {
        if let Self::Usage(message) | Self::Error(message) = &self {
            // With standard error closed there is nobody left to tell.
            writeln!(std::io::stderr(), "error: {message}").ok();
        }
        ExitCode::from(match self {
            Self::ClosedPipe => 0,
            Self::Error(_) | Self::Verdict => 1,
            Self::Usage(_) => 2,
        })
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::Error(error.to_string())
    }
}

impl From<GenerateError> for Failure {
    fn from(error: GenerateError) -> Self {
        match error {
            GenerateError::Impossible { .. } => Self::Usage(error.to_string()),
            _ => Self::Error(error.to_string()),
        }
    }
}

impl From<NamedLevelError> for Failure {
    fn from(error: NamedLevelError) -> Self {
        Self::Error(error.to_string())
    }
}

impl From<TargetError> for Failure {
    fn from(error: TargetError) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<SizeError> for Failure {
    fn from(error: SizeError) -> Self {
        Self::Usage(error.to_string())
    }
}
