//! A MariaDB server of the test's own, on loopback and with a scratch data folder.

use std::fs::{self, File};
use std::net::TcpListener;
use std::path::PathBuf;
use std::process::{Child, Command};
use std::time::{Duration, Instant};
use std::{env, thread};

use rustward_tests::Run;
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(120);

const SETUP: &str = "\
CREATE DATABASE shop CHARACTER SET utf8mb4;
CREATE USER clerk@'127.0.0.1' IDENTIFIED BY 'open sesame';
GRANT ALL ON shop.* TO clerk@'127.0.0.1';
CREATE USER certified@'127.0.0.1' REQUIRE X509;
";

/// Makes an authority, and a certificate from it that serves both the server and a client.
const CERTIFICATES: &str = "set -e
new='openssl req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:P-256'
$new -subj /CN=authority -keyout authority.key -out authority.pem
$new -subj /CN=own -keyout own.key -out own.pem -CA authority.pem -CAkey authority.key \\
    -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";

/// It is stopped when dropped.
pub struct Server {
    pub port: u16,
    process: Child,
    folder: TempDir,
}

impl Server {
    pub fn start() -> Self {
        let folder = tempfile::Builder::new().prefix("rustward-mysql-").tempdir().unwrap();
        let inside = |name: &str| folder.path().join(name).display().to_string();
        let tool = |name: &str| {
            let mut command = Command::new(name);
            // Debian keeps the server where only root looks for it.
            command.env("PATH", env::var("PATH").unwrap_or_default() + ":/usr/sbin");
            command.args(["--no-defaults", "--innodb-log-file-size=8M"]);
            command.arg(format!("--datadir={}", inside("data")));
            command
        };
        tool("mariadb-install-db")
            .args(["--skip-test-db", "--skip-name-resolve"])
            .run()
            .succeeded();
        fs::write(inside("setup.sql"), SETUP).unwrap();
        Command::new("sh").args(["-c", CERTIFICATES]).current_dir(folder.path()).run().succeeded();

        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let process = tool("mariadbd")
            // Root must say that it means to run the server; anyone else only gets a warning.
            .args(["--user=root", "--bind-address=127.0.0.1", "--skip-name-resolve"])
            .arg(format!("--port={port}"))
            .arg(format!("--socket={}", inside("socket")))
            .arg(format!("--init-file={}", inside("setup.sql")))
            .arg(format!("--ssl-ca={}", inside("authority.pem")))
            .arg(format!("--ssl-cert={}", inside("own.pem")))
            .arg(format!("--ssl-key={}", inside("own.key")))
            .stderr(File::create(inside("log")).unwrap())
            .spawn()
            .expect("MariaDB's server is installed");
        let mut server = Self { port, process, folder };
        server.wait_until_ready();
        server
    }

    /// A file in its folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn wait_until_ready(&mut self) {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let log = fs::read_to_string(self.folder.path().join("log")).unwrap();
            if log.contains("ready for connections") {
                return;
            }
            let is_running = self.process.try_wait().unwrap().is_none();
            assert!(is_running && Instant::now() < deadline, "the server did not start:\n{log}");
            thread::sleep(Duration::from_millis(100));
        }
    }

    pub fn stop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stop();
    }
}
