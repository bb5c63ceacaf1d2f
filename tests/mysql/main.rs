//! Wallaby's `ext.mysql`, against a real server. `make test-mysql` runs this.

mod server;

use std::env;
use std::path::{Path, PathBuf};

use rustward_tests::{Run, Sandbox, repository};
use server::Server;

#[test]
fn scripts_work_with_a_real_server() {
    let lasting = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
    let cache = env::var_os("RUSTWARD_CACHE").map_or(lasting, PathBuf::from);
    let user = Sandbox::new(env!("CARGO_BIN_EXE_rustward"), cache);
    user.copy_from(&repository().join("tests/mysql/scripts"));

    let mut server = Server::start();
    user.write("address.wby", format!("let PORT = {};\n", server.port));
    let check = |name: &str| {
        let (script, expected) = (format!("{name}.wby"), user.read(format!("{name}.out")));
        user.rustward(&["run", &script]).run().printed(&expected);
        user.rustward(&["run", "--no-infer", &script]).run().printed(&expected);
    };
    ["deferred_close", "statements", "column_types", "implicit_connection"]
        .into_iter()
        .for_each(check);

    server.stop();
    check("server_is_down");
}
