//! Encryption under a passphrase, in upstream's format: nonce, AES-256-GCM text and tag, salt.

use aes_gcm::Aes256Gcm;
use aes_gcm::aead::{Aead, KeyInit};
use rustward_prelude::{Result, Str};

use crate::Buffer;
use crate::error::library_error;

const NONCE_LENGTH: usize = 12;
const SALT_LENGTH: usize = 16;

fn random<const LENGTH: usize>() -> Result<[u8; LENGTH]> {
    let mut bytes = [0; LENGTH];
    getrandom::fill(&mut bytes).map_err(library_error)?;
    Ok(bytes)
}

fn cipher(passphrase: &Str, salt: &[u8]) -> Result<Aes256Gcm> {
    let cost = scrypt::Params::new(15, 8, 1).map_err(library_error)?;
    let mut key = [0; 32];
    scrypt::scrypt(passphrase.as_bytes(), salt, &cost, &mut key).map_err(library_error)?;
    Ok(Aes256Gcm::new(&key.into()))
}

/// So many bytes from the system's secure generator.
#[doc(alias = "RandomBuf")]
pub fn random_bytes(size: i64) -> Result<Buffer> {
    let buffer = Buffer::new().resize(size)?;
    getrandom::fill(&mut buffer.contents_mut()).map_err(library_error)?;
    Ok(buffer)
}

/// Encrypts bytes with AES-256-GCM, under a key that scrypt derives from the passphrase.
#[doc(alias = "AESEncrypt")]
pub fn encrypt(passphrase: &Str, data: &Buffer) -> Result<Buffer> {
    let (nonce, salt) = (random::<NONCE_LENGTH>()?, random::<SALT_LENGTH>()?);
    let sealed = cipher(passphrase, &salt)?.encrypt(&nonce.into(), data.contents().as_slice());
    Ok(Buffer::from([&nonce[..], &sealed.map_err(library_error)?, &salt].concat()))
}

/// Decrypts what `AESEncrypt` made.
#[doc(alias = "AESDecrypt")]
pub fn decrypt(passphrase: &Str, data: &Buffer) -> Result<Buffer> {
    let refused = || library_error("cipher: message authentication failed");
    let data = data.contents();
    let (nonce, rest) = data.split_first_chunk::<NONCE_LENGTH>().ok_or_else(refused)?;
    let (sealed, salt) = rest.split_last_chunk::<SALT_LENGTH>().ok_or_else(refused)?;
    let opened = cipher(passphrase, salt)?.decrypt(&(*nonce).into(), sealed);
    opened.map(Buffer::from).map_err(|_| refused())
}
