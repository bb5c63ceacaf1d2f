//! Wallaby's `ext.mysql`, against a real server. `make test-mysql` runs this.

mod server;

use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::{env, fs};

use rustward_tests::{Run, Sandbox, repository};
use server::Server;

#[test]
fn scripts_work_with_a_real_server() {
    let lasting = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
    let cache = env::var_os("RUSTWARD_CACHE").map_or(lasting, PathBuf::from);
    let user = Sandbox::new(env!("CARGO_BIN_EXE_rustward"), cache);
    user.copy_from(&repository().join("tests/mysql/scripts"));

    let mut server = Server::start();
    // It accepts connections and never says a word.
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut address = format!("let PORT = {};\n", server.port);
    address += &format!("let SILENT_PORT = {};\n", silent.local_addr().unwrap().port());
    address += &format!("let AUTHORITY_PATH = {:?};\n", server.path("authority.pem"));
    for (name, file) in [("AUTHORITY", "authority.pem"), ("CERT", "own.pem"), ("KEY", "own.key")] {
        address += &format!("let {name} = {:?};\n", fs::read_to_string(server.path(file)).unwrap());
    }
    user.write("address.wby", address);
    let check = |name: &str| {
        let (script, expected) = (format!("{name}.wby"), user.read(format!("{name}.out")));
        user.rustward(&["run", &script]).run().printed(&expected);
        user.rustward(&["run", "--no-infer", &script]).run().printed(&expected);
    };
    ["deferred_close", "statements", "column_types", "implicit_connection"]
        .into_iter()
        .for_each(check);
    ["false_parameters", "large_statements", "time_outs", "tls"].into_iter().for_each(check);
    let mut trusting = user.rustward(&["run", "tls.wby"]);
    let output = trusting.env("SSL_CERT_FILE", server.path("authority.pem")).run().succeeded();
    assert!(output.starts_with("encrypted\n"), "{output}");

    server.stop();
    check("server_is_down");
}
