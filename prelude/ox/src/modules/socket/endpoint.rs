//! `Socket`. A transfer that would have to wait, or has waited too long, moves 0 items.

use std::cell::RefCell;
use std::net::{Ipv4Addr, SocketAddr};
use std::num::NonZeroU32;
use std::os::fd::{AsRawFd, OwnedFd};
use std::sync::Arc;
use std::time::Duration;

use rustix::io::{self, Errno, FdFlags};
use rustix::net::sockopt::{self, Timeout};
use rustix::net::{self, AddressFamily, Protocol, RecvFlags, SendFlags, SocketType};

use super::{address, checked, waiting};
use crate::classes::buffer::Buffer;
use crate::internal::*;

/// Apple's systems lack the flag. A Rust program ignores the signal anyway.
const NO_SIGNAL: u32 = if cfg!(target_os = "linux") { 0x4000 } else { 0 };

pub(super) static SOCKET: Builtin = Builtin::new(|| {
    Definition::class("Socket")
        .flags(&[
            ("AF_INET", address::INET),
            ("AF_INET6", address::INET6),
            ("SOCK_STREAM", SocketType::STREAM.as_raw()),
            ("SOCK_DGRAM", SocketType::DGRAM.as_raw()),
            ("SOCK_RAW", SocketType::RAW.as_raw()),
            ("SOCK_RDM", SocketType::RDM.as_raw()),
            ("SOCK_SEQPACKET", SocketType::SEQPACKET.as_raw()),
            ("MSG_OOB", RecvFlags::OOB.bits()),
            ("MSG_PEEK", RecvFlags::PEEK.bits()),
            ("MSG_DONTROUTE", SendFlags::DONTROUTE.bits()),
            ("MSG_WAITALL", RecvFlags::WAITALL.bits()),
            ("MSG_NOSIGNAL", NO_SIGNAL),
            ("MSG_DONTWAIT", RecvFlags::DONTWAIT.bits()),
        ])
        .method("$init", |call| call.attach(open(call)?))
        .method("$close", |call| call.state::<Socket>().map(|socket| drop(socket.0.take())))
        .method("bind", |call| {
            checked("bind", net::bind(descriptor(call.this)?, &address::of(call.value(0))?))
        })
        .method("listen", |call| {
            checked("listen", net::listen(descriptor(call.this)?, to_i32(call.number(0)?)?))
        })
        .method("accept", accept)
        .method("connect", |call| {
            let (socket, peer) = (descriptor(call.this)?, address::of(call.value(0))?);
            Ok(unless_late("connect", waiting(move || net::connect(&socket, &peer))?)?.is_some())
        })
        .method("recv", |call| receive("recv", call, None, 2))
        .method("recvfrom", |call| receive("recvfrom", call, Some(call.value(2)), 3))
        .method("send", |call| send("send", call, None, 2))
        .method("sendto", |call| send("sendto", call, Some(address::of(call.value(2))?), 3))
        .method("set_recv_timeout", |call| set_timeout(call, Timeout::Recv))
        .method("set_send_timeout", |call| set_timeout(call, Timeout::Send))
        .method("set_nonblock", |call| {
            checked("fcntl", io::ioctl_fionbio(descriptor(call.this)?, call.value(0).is_truthy()))
        })
        .method("add_membership", |call| {
            let (socket, group) = (descriptor(call.this)?, address::host_4(call.value(0))?);
            checked(
                "setsockopt",
                sockopt::set_ip_add_membership(socket, &group, &Ipv4Addr::UNSPECIFIED),
            )
        })
        .getter("fd", |call| Ok(f64::from(descriptor(call.this)?.as_raw_fd())))
});

/// `None` once it is closed. A call that waits on another thread shares the descriptor.
pub(super) struct Socket(RefCell<Option<Arc<OwnedFd>>>);

trace!(Socket);

impl State for Socket {
    const NOUN: &str = "a socket";
}

impl Socket {
    /// Keeps the socket from child processes, which would hold its port and its peer open.
    fn new(descriptor: OwnedFd) -> Result<Self> {
        checked("fcntl", io::fcntl_setfd(&descriptor, FdFlags::CLOEXEC))?;
        Ok(Self(Some(Arc::new(descriptor)).into()))
    }
}

pub(super) fn descriptor(socket: &Value) -> Result<Arc<OwnedFd>> {
    state::<Socket>(socket)?
        .0
        .borrow()
        .clone()
        .ok_or_else(|| REFERENCE_ERROR.raise("the socket is closed"))
}

fn open(call: Call) -> Result<Socket> {
    let family =
        AddressFamily::from_raw(to_u32(call.number(0)?)?.try_into().map_err(|_| overflow())?);
    let kind = SocketType::from_raw(to_bits(call.number(1)?)?);
    let protocol = NonZeroU32::new(to_bits(call.number(2)?)?).map(Protocol::from_raw);
    Socket::new(checked("socket", net::socket(family, kind, protocol))?)
}

fn accept(call: Call) -> Result<Object> {
    let listener = descriptor(call.this)?;
    address::check(call.value(0))?;
    let (connection, peer) = checked("accept", waiting(move || net::acceptfrom(&listener))?)?;
    if let Some(peer) = peer.and_then(|peer| peer.try_into().ok()) {
        address::assign(call.value(0), peer)?;
    }
    Ok(SOCKET.instance_with(Socket::new(connection)?))
}

/// `None` for a call that would have had to wait.
fn unless_late<T>(call: &str, outcome: io::Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(Errno::AGAIN | Errno::INPROGRESS) => Ok(None),
        other => checked(call, other).map(Some),
    }
}

/// The arguments are a buffer, flags, and from `selection` on a start and a count.
fn receive(name: &str, call: Call, sender: Option<&Value>, selection: usize) -> Result<f64> {
    let socket = descriptor(call.this)?;
    let buffer =
        Buffer::of(call.value(0))?.selected(call.value(selection), call.value(selection + 1))?;
    let (flags, room) =
        (RecvFlags::from_bits_retain(to_bits(call.number(1)?)?), buffer.byte_length());
    sender.map(address::check).transpose()?;
    if room == 0 {
        return Ok(0.0);
    }
    let outcome = waiting(move || {
        let mut bytes = vec![0; room];
        let (length, _, peer) = net::recvfrom(&socket, &mut bytes[..], flags)?;
        bytes.truncate(length);
        Ok((bytes, peer))
    })?;
    let (bytes, peer) = unless_late(name, outcome)?.unwrap_or_default();
    buffer.store(&bytes);
    if let Some((sender, peer)) = sender.zip(peer.and_then(|peer| peer.try_into().ok())) {
        address::assign(sender, peer)?;
    }
    Ok(buffer.items_in(bytes.len()) as f64)
}

/// As [`receive`]. What is no buffer is sent whole, as text.
fn send(name: &str, call: Call, peer: Option<SocketAddr>, selection: usize) -> Result<f64> {
    let socket = descriptor(call.this)?;
    let flags = SendFlags::from_bits_retain(to_bits(call.number(1)?)?);
    let selected =
        |buffer: &Buffer| buffer.selected(call.value(selection), call.value(selection + 1));
    let buffer = Buffer::of(call.value(0)).ok().map(selected).transpose()?;
    let bytes = match &buffer {
        Some(buffer) => buffer.to_bytes(),
        None => call.text(0)?.as_bytes().to_vec(),
    };
    if bytes.is_empty() {
        return Ok(0.0);
    }
    let outcome = waiting(move || match peer {
        Some(peer) => net::sendto(&socket, &bytes, flags, &peer),
        None => net::send(&socket, &bytes, flags),
    })?;
    let sent = unless_late(name, outcome)?.unwrap_or_default();
    Ok(buffer.map_or(sent, |buffer| buffer.items_in(sent)) as f64)
}

/// Anything but a positive number of milliseconds means no limit.
fn set_timeout(call: Call, direction: Timeout) -> Result<()> {
    let limit = Duration::try_from_secs_f64(call.number(0)?.trunc() / 1000.0)
        .ok()
        .filter(|limit| !limit.is_zero());
    checked("setsockopt", sockopt::set_socket_timeout(descriptor(call.this)?, direction, limit))
}
