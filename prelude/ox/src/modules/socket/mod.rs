//! `std/socket`: IPv4 and IPv6 sockets, their addresses, and waiting for several at once.

mod address;
mod endpoint;
mod manager;

use crate::internal::*;
use crate::os::failure;

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .constant("Socket", socket_class())
        .constant("SockAddr", address_class())
        .constant("SockMan", manager_class())
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Socket`.
#[doc(alias = "Socket")]
pub fn socket_class() -> Value {
    endpoint::SOCKET.value()
}

/// The class `SockAddr`.
#[doc(alias = "SockAddr")]
pub fn address_class() -> Value {
    address::ADDRESS.value()
}

/// The class `SockMan`.
#[doc(alias = "SockMan")]
pub fn manager_class() -> Value {
    manager::MANAGER.value()
}

fn checked<T>(call: &str, outcome: rustix::io::Result<T>) -> Result<T> {
    outcome.map_err(|error| failure(call, &[])(error.into()))
}

/// Makes a call that may wait, while the script's other threads go on.
fn waiting<T: Send + 'static>(
    mut call: impl FnMut() -> rustix::io::Result<T> + Send + 'static,
) -> Result<rustix::io::Result<T>> {
    output::flush();
    crate::scheduler::block_on(move || rustix::io::retry_on_intr(&mut call))
}
