//! TLS, and whose certificates are trusted.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{WebPkiServerVerifier, verify_server_name};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{
    CertificateError, ClientConfig, ClientConnection, DigitallySignedStruct, Error, RootCertStore,
    SignatureScheme, StreamOwned,
};
use rustls_native_certs::{load_certs_from_paths, load_native_certs};

use super::EnvironmentLookup;
use super::connection::Stream;

const SYSTEM_FOLDER: &str = "/etc/ssl/certs";

/// Shakes hands with `host` over a stream.
pub(super) fn secure(
    mut stream: Box<dyn Stream>,
    host: &str,
    environment: EnvironmentLookup,
) -> io::Result<Box<dyn Stream>> {
    static SETTINGS: OnceLock<Result<Arc<ClientConfig>, Error>> = OnceLock::new();
    let settings = SETTINGS.get_or_init(|| settings(environment)).clone();
    let name = ServerName::try_from(host.to_owned()).map_err(io::Error::other)?;
    let session = settings.and_then(|settings| ClientConnection::new(settings, name));
    let mut session = session.map_err(io::Error::other)?;
    session.complete_io(&mut stream)?;
    Ok(Box::new(StreamOwned::new(session, stream)))
}

fn settings(environment: EnvironmentLookup) -> Result<Arc<ClientConfig>, Error> {
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds far sooner")]
    let ciphers = Arc::new(rustls::crypto::ring::default_provider());
    let trusted = trusted_certificates(environment);
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(trusted.iter().cloned());
    if roots.is_empty() {
        // A bare container has no certificates of its own.
        roots.extend(webpki_roots::TLS_SERVER_ROOTS.iter().cloned());
    }
    let chains = WebPkiServerVerifier::builder_with_provider(roots.into(), ciphers.clone()).build();
    let chains = chains.map_err(|error| Error::General(error.to_string()))?;
    let settings = ClientConfig::builder_with_provider(ciphers)
        .with_safe_default_protocol_versions()?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(Verifier { chains, trusted }));
    Ok(Arc::new(settings.with_no_client_auth()))
}

/// As in OpenSSL and Go, each variable replaces only its own half of the system's store.
fn trusted_certificates(environment: EnvironmentLookup) -> Vec<CertificateDer<'static>> {
    let variable = |name| environment(name).filter(|value| !value.is_empty());
    let (file, folders) = (variable("SSL_CERT_FILE"), variable("SSL_CERT_DIR"));
    if file.is_none() && folders.is_none() {
        return load_native_certs().certs;
    }
    let mut trusted = load_certs_from_paths(file.map(PathBuf::from).as_deref(), None).certs;
    for folder in folders.as_deref().unwrap_or(SYSTEM_FOLDER).split(':') {
        trusted.extend(load_certs_from_paths(None, Some(Path::new(folder))).certs);
    }
    trusted
}

/// The usual checks, except that a server may present a trusted certificate itself.
///
/// `openssl req -x509` marks a self-signed certificate as an authority, which `webpki` then refuses
/// from a server, while Go, Node and curl accept it.
#[derive(Debug)]
struct Verifier {
    chains: Arc<WebPkiServerVerifier>,
    trusted: Vec<CertificateDer<'static>>,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        own: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        revocation: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        match self.chains.verify_server_cert(own, intermediates, name, revocation, now) {
            // The dates have been checked by the time this is found.
            Err(Error::InvalidCertificate(CertificateError::Other(fault)))
                if matches!(fault.0.downcast_ref(), Some(webpki::Error::CaUsedAsEndEntity)) =>
            {
                if !self.trusted.iter().any(|trusted| trusted == own) {
                    return Err(CertificateError::UnknownIssuer.into());
                }
                verify_server_name(&ParsedCertificate::try_from(own)?, name)?;
                Ok(ServerCertVerified::assertion())
            }
            outcome => outcome,
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.chains.verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.chains.verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.chains.supported_verify_schemes()
    }
}
