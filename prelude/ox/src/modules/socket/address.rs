//! `SockAddr`, whose members depend on its family.

use std::cell::Cell;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV6, ToSocketAddrs};

use rustix::net::AddressFamily;

use crate::internal::*;
use crate::os::reason;
use crate::scheduler::block_on;

pub(super) const INET: u32 = AddressFamily::INET.as_raw() as u32;
pub(super) const INET6: u32 = AddressFamily::INET6.as_raw() as u32;

pub(super) static ADDRESS: Builtin = Builtin::new(|| {
    Definition::class("SockAddr")
        .constant("INADDR_ANY", 0.0)
        .function("lookup", |call| {
            look_up(&call.text(0)?, to_u32(call.number_or(1, INET.into())?)?)
        })
        .method("$init", |call| {
            let host: Option<IpAddr> = match to_u32(call.number(0)?)? {
                INET => Some(Ipv4Addr::UNSPECIFIED.into()),
                INET6 => Some(Ipv6Addr::UNSPECIFIED.into()),
                _ => None,
            };
            call.attach(Address(Cell::default()))?;
            host.map_or(Ok(()), |host| assign(call.this, SocketAddr::new(host, 0)))
        })
        .getter("family", |call| Ok(f64::from(call.state::<Address>()?.0.get().map_or(0, family))))
        .getter("length", |call| {
            Ok(if call.state::<Address>()?.0.get().is_some_and(|own| own.is_ipv6()) {
                28.0
            } else {
                16.0
            })
        })
        .c_functions(&["from_c"])
        .c_methods(&["to_c"])
});

static VERSION_4: Builtin = Builtin::new(internet_address);

static VERSION_6: Builtin = Builtin::new(|| {
    internet_address()
        .accessor(
            "flowinfo",
            |call| Ok(f64::from(version_6(call)?.flowinfo())),
            |call| change_version_6(call, SocketAddrV6::set_flowinfo),
        )
        .accessor(
            "scope_id",
            |call| Ok(f64::from(version_6(call)?.scope_id())),
            |call| change_version_6(call, SocketAddrV6::set_scope_id),
        )
});

fn internet_address() -> Definition {
    Definition::class("SockAddr")
        .parent(&ADDRESS)
        .accessor(
            "port",
            |call| Ok(f64::from(of(call.this)?.port())),
            |call| {
                let mut address = of(call.this)?;
                address.set_port(to_u32(call.number(0)?)?.try_into().map_err(|_| overflow())?);
                assign(call.this, address)
            },
        )
        .accessor(
            "addr",
            |call| Ok(of(call.this)?.ip().to_string()),
            |call| {
                let mut address = of(call.this)?;
                address.set_ip(if address.is_ipv4() {
                    host_4(call.value(0))?.into()
                } else {
                    host_6(&call.text(0)?)?.into()
                });
                assign(call.this, address)
            },
        )
}

/// Empty while it has no family.
struct Address(Cell<Option<SocketAddr>>);

trace!(Address);

impl State for Address {
    const NOUN: &str = "a socket address";
}

pub(super) fn of(value: &Value) -> Result<SocketAddr> {
    state::<Address>(value)?
        .0
        .get()
        .ok_or_else(|| TYPE_ERROR.raise("the socket address is not an inet address"))
}

/// Fails unless the value can be [`assign`]ed to.
pub(super) fn check(value: &Value) -> Result<()> {
    state::<Address>(value).map(drop)
}

/// Changes an address, and gives it the members of its new family.
pub(super) fn assign(value: &Value, address: SocketAddr) -> Result<()> {
    let old = state::<Address>(value)?.0.replace(Some(address));
    if let Some(object) = value.as_object().filter(|_| old.map(family) != Some(family(address))) {
        object.set_class(Some(class_for(address).interface()));
    }
    Ok(())
}

fn class_for(address: SocketAddr) -> &'static Builtin {
    if address.is_ipv4() { &VERSION_4 } else { &VERSION_6 }
}

fn family(address: SocketAddr) -> u32 {
    if address.is_ipv4() { INET } else { INET6 }
}

/// An IPv4 host from its number or its dotted text.
pub(super) fn host_4(value: &Value) -> Result<Ipv4Addr> {
    match value {
        Value::Number(number) => to_bits(*number).map(Ipv4Addr::from_bits),
        _ => value
            .to_text()?
            .to_string()
            .parse()
            .map_err(|_| TYPE_ERROR.raise("argument is not a valid inet address")),
    }
}

fn host_6(text: &Str) -> Result<Ipv6Addr> {
    text.to_string().parse().map_err(|_| TYPE_ERROR.raise("argument is not a valid inet6 address"))
}

fn version_6(call: Call) -> Result<SocketAddrV6> {
    match of(call.this)? {
        SocketAddr::V6(address) => Ok(address),
        SocketAddr::V4(_) => Err(TYPE_ERROR.raise("the socket address is not an inet6 address")),
    }
}

fn change_version_6(call: Call, set: fn(&mut SocketAddrV6, u32)) -> Result<()> {
    let mut address = version_6(call)?;
    set(&mut address, to_u32(call.number(0)?)?);
    assign(call.this, address.into())
}

/// The addresses of a host in one family, or in any for 0.
fn look_up(name: &Str, wanted: u32) -> Result<List> {
    let failed = |why: &str| SYSTEM_ERROR.raise(format!("\"getaddrinfo\" failed: {why}"));
    let name = name.to_string();
    let found = block_on(move || (name, 0).to_socket_addrs())?;
    let found =
        found.map_err(|error| failed(reason(&error).rsplit(": ").next().unwrap_or_default()))?;
    let found = found.filter(|&address| wanted == 0 || family(address) == wanted);
    let list: List = found
        .map(|address| class_for(address).instance_with(Address(Some(address).into())).into())
        .collect();
    if list.is_empty() {
        Err(failed("Address family for hostname not supported"))
    } else {
        Ok(list)
    }
}
