//! Which proxy a request goes through: `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`.

use std::io;
use std::net::IpAddr;

use super::{EnvironmentLookup, HttpRules, HttpUrl};

/// The proxy for the address's scheme. This machine is always reached directly.
pub(super) fn for_url(
    url: &HttpUrl,
    environment: EnvironmentLookup,
) -> io::Result<Option<HttpUrl>> {
    let variable = |name: &str| {
        let spellings = [name.to_owned(), name.to_ascii_lowercase()];
        spellings.iter().find_map(|name| environment(name).filter(|value| !value.is_empty()))
    };
    let name = if url.is_secure() { "HTTPS_PROXY" } else { "HTTP_PROXY" };
    let for_all = || variable("ALL_PROXY").filter(|_| url.rules != HttpRules::Go);
    let Some(address) = variable(name).or_else(for_all) else { return Ok(None) };
    let exceptions = variable("NO_PROXY").unwrap_or_default().to_ascii_lowercase();
    if is_loopback(url) || exceptions.split(',').any(|entry| excepts(entry.trim(), url)) {
        return Ok(None);
    }
    let address = if address.contains("://") { address } else { format!("http://{address}") };
    let refuse = |why: String| io::Error::other(format!("invalid proxy address in {name}: {why}"));
    let proxy = HttpUrl::parse(&address, HttpRules::Go).map_err(refuse)?;
    match proxy.scheme.as_str() {
        "http" | "https" => Ok(Some(proxy)),
        other => Err(refuse(format!("{other} proxies are not supported"))),
    }
}

fn is_loopback(url: &HttpUrl) -> bool {
    url.host == "localhost" || url.ip_address().is_some_and(|address| address.is_loopback())
}

/// An entry is `*`, a network, an address or a domain, the last two with an optional port.
fn excepts(entry: &str, url: &HttpUrl) -> bool {
    if let Some((network, bits)) = entry.split_once('/') {
        let parts = url.ip_address().zip(network.parse().ok()).zip(bits.parse().ok());
        return parts.is_some_and(|((address, network), bits)| is_within(address, network, bits));
    }
    let (host, port) = match entry.rsplit_once(':') {
        Some((host, port)) if entry.parse::<IpAddr>().is_err() => (host, Some(port)),
        _ => (entry, None),
    };
    if port.is_some_and(|port| port != url.port().to_string()) {
        return false;
    }
    match host.trim_matches(['[', ']']).parse() {
        Ok(address) => url.ip_address() == Some(address),
        Err(_) => match host.trim_start_matches('*') {
            "" => host == "*",
            subdomains if subdomains.starts_with('.') => url.host.ends_with(subdomains),
            domain => url.host == domain || url.host.ends_with(&format!(".{domain}")),
        },
    }
}

fn is_within(address: IpAddr, network: IpAddr, bits: u32) -> bool {
    match (address, network) {
        (IpAddr::V4(one), IpAddr::V4(other)) => {
            (one.to_bits() ^ other.to_bits()).leading_zeros() >= bits
        }
        (IpAddr::V6(one), IpAddr::V6(other)) => {
            (one.to_bits() ^ other.to_bits()).leading_zeros() >= bits
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_proxy_names_domains_addresses_and_networks() {
        let cases = [
            ("*", "http://a.test", true),
            ("", "http://a.test", false),
            ("a.test", "http://a.test", true),
            ("a.test", "http://www.a.test", true),
            ("a.test", "http://aa.test", false),
            (".a.test", "http://a.test", false),
            ("*.a.test", "http://www.a.test", true),
            ("a.test:443", "https://a.test", true),
            ("a.test:443", "http://a.test", false),
            ("192.0.2.0/24", "http://192.0.2.9", true),
            ("192.0.2.0/25", "http://192.0.2.200", false),
            ("2001:db8::1", "http://[2001:db8::1]:81", true),
            ("[2001:db8::1]:80", "http://[2001:db8::1]:81", false),
        ];
        for (entry, url, expected) in cases {
            let parsed = HttpUrl::parse(url, HttpRules::Go).unwrap();
            assert_eq!(excepts(entry, &parsed), expected, "{entry} for {url}");
        }
    }
}
