//! `serve`: runs a study by link.

use std::net::TcpListener;
use std::path::PathBuf;

use rescue_server::{DISK_MEGABYTES, Server};
use rescue_study::protocol::Study;

use super::failure::Failure;
use super::output;

#[derive(clap::Args)]
pub(super) struct Serve {
    /// The study to run
    #[arg(long, value_name = "FILE")]
    study: PathBuf,
    /// The browser game, as `scripts/web` builds it [default: the folder `site` beside this program]
    #[arg(long, value_name = "DIR")]
    site: Option<PathBuf>,
    /// The folder for the participants' data, which `report` reads
    #[arg(long, value_name = "DIR")]
    data_dir: PathBuf,
    /// Where to listen. Put an HTTPS proxy before it for the public
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:8080")]
    address: String,
    /// The most that the logs may take on the disk
    #[arg(long, value_name = "MB", default_value_t = DISK_MEGABYTES)]
    disk_limit: u32,
}

impl Serve {
    pub fn run(self) -> Result<(), Failure> {
        let study = Study::load(&self.study, output::warn)?;
        let failure = |error: std::io::Error| {
            Failure::Error(format!("cannot listen on {}: {error}", self.address))
        };
        let listener = TcpListener::bind(&self.address).map_err(failure)?;
        let beside = || std::env::current_exe().unwrap_or_default().with_file_name("site");
        let server = Server::open(
            study,
            &self.site.clone().unwrap_or_else(beside),
            &self.data_dir,
            u64::from(self.disk_limit) << 20,
            output::warn,
        )?;
        output::line(format_args!("http://{}/", listener.local_addr().map_err(failure)?))?;
        server.run(listener).map_err(failure)
    }
}
