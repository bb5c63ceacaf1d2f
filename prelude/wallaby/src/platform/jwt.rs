//! `ext.jwt`: the tokens with which a browser says who it has signed in as.

use std::sync::OnceLock;

use hmac::{Hmac, KeyInit, Mac};
use hyper::header::AUTHORIZATION;
use jsonwebtoken::crypto::{CryptoProvider, JwtSigner, JwtVerifier, KeyUtils};
use jsonwebtoken::errors::ErrorKind;
use jsonwebtoken::signature::{self, Signer, Verifier};
use jsonwebtoken::{Algorithm, DecodingKey, EncodingKey, Header, Validation};
use sha2::Sha256;

use super::http_error;
use super::site::exchange::Visit;
use super::site::settings::Settings;
use crate::errors::{expected, failure};
use crate::{Error, Operand, Result, Str, Value, output, parse_json, stringify_json};

/// HS256 wants a key as long as its hash.
const SECRET_BYTES: usize = 32;

static SECRET: OnceLock<Vec<u8>> = OnceLock::new();

type Claims = serde_json::Map<String, serde_json::Value>;

/// A token for these claims. It gets `iat` and `exp` unless they are among them.
#[doc(alias = "ext.jwt.sign")]
pub fn sign(claims: impl Operand) -> Result<Str> {
    sign_value(&claims.operand())
}

fn sign_value(claims: &Value) -> Result<Str> {
    claims.as_object().ok_or_else(|| expected("a map", claims))?;
    let json = stringify_json(claims)?.unwrap_or_default();
    let mut claims: Claims = serde_json::from_str(&json).map_err(token_error)?;
    let now = jsonwebtoken::get_current_timestamp();
    claims.entry("iat").or_insert(now.into());
    claims.entry("exp").or_insert((now + Settings::get().jwt_lifetime.as_secs()).into());
    let key = EncodingKey::from_secret(secret()).map_err(token_error)?;
    let token = jsonwebtoken::encode(&Header::new(Algorithm::HS256), &claims, &key);
    token.map(Str::from).map_err(token_error)
}

/// The claims of the request's bearer token. Without a valid one it throws, which answers 401.
#[doc(alias = "ext.jwt.verify")]
pub fn verify() -> Result<Value> {
    let visit = Visit::current();
    match visit.header(AUTHORIZATION).and_then(|header| header.split_once(' ')) {
        Some((scheme, token)) if scheme.eq_ignore_ascii_case("bearer") => {
            verify_token(token.trim())
        }
        _ => Err(http_error(401, "the request has no token")),
    }
}

/// The claims of a token that came some other way.
#[doc(alias = "ext.jwt.verify")]
pub fn verify_token(token: &str) -> Result<Value> {
    let mut rules = Validation::new(Algorithm::HS256);
    (rules.leeway, rules.validate_nbf, rules.validate_aud) = (0, true, false);
    let key = DecodingKey::from_secret(secret()).map_err(token_error)?;
    let claims = jsonwebtoken::decode::<Claims>(token, &key, &rules)
        .map_err(|error| http_error(401, format_args!("the token is not valid: {error}")))?
        .claims;
    parse_json(&serde_json::Value::Object(claims).to_string())
}

/// Chooses the secret, before the first request.
pub(super) fn prepare() -> Result<(), String> {
    // A program that has chosen a provider of its own keeps it.
    let _ = HS256_ONLY.install_default();
    let secret = match Settings::get().text("jwt_secret") {
        Some(secret) => secret.into_bytes(),
        None => {
            output::write_error_line(
                "warning: WALLABY_JWT_SECRET is not set, so the secret is a random one, and \
                tokens last only as long as this process",
            );
            let mut random = vec![0; SECRET_BYTES];
            getrandom::fill(&mut random)
                .map_err(|error| format!("cannot make a secret: {error}"))?;
            random
        }
    };
    if secret.len() < SECRET_BYTES {
        output::write_error_line(format_args!(
            "warning: WALLABY_JWT_SECRET can be guessed; give it {SECRET_BYTES} bytes or more"
        ));
    }
    SECRET.get_or_init(|| secret);
    Ok(())
}

/// Empty outside a server, and no key can be made of that.
fn secret() -> &'static [u8] {
    SECRET.get().map_or(&[], Vec::as_slice)
}

fn token_error(error: impl std::fmt::Display) -> Error {
    failure("TokenError", error)
}

/// The crate's own providers bring RSA and three curves, which take minutes to compile.
static HS256_ONLY: CryptoProvider = CryptoProvider {
    signer_factory: |algorithm, key| Ok(Box::new(Hs256::new(*algorithm, key.as_bytes())?)),
    verifier_factory: |algorithm, key| {
        Ok(Box::new(Hs256::new(*algorithm, key.try_get_as_bytes()?)?))
    },
    key_utils: KeyUtils::new_unimplemented(),
};

struct Hs256(Hmac<Sha256>);

impl Hs256 {
    fn new(algorithm: Algorithm, key: &[u8]) -> Result<Self, ErrorKind> {
        match algorithm {
            Algorithm::HS256 => {
                Hmac::new_from_slice(key).map(Self).or(Err(ErrorKind::InvalidKeyFormat))
            }
            _ => Err(ErrorKind::InvalidAlgorithm),
        }
    }
}

impl Signer<Vec<u8>> for Hs256 {
    fn try_sign(&self, message: &[u8]) -> Result<Vec<u8>, signature::Error> {
        Ok(self.0.clone().chain_update(message).finalize().into_bytes().to_vec())
    }
}

impl Verifier<Vec<u8>> for Hs256 {
    fn verify(&self, message: &[u8], tag: &Vec<u8>) -> Result<(), signature::Error> {
        self.0.clone().chain_update(message).verify_slice(tag).or(Err(signature::Error::new()))
    }
}

impl JwtSigner for Hs256 {
    fn algorithm(&self) -> Algorithm {
        Algorithm::HS256
    }
}

impl JwtVerifier for Hs256 {
    fn algorithm(&self) -> Algorithm {
        Algorithm::HS256
    }
}
