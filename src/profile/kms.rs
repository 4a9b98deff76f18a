//! The key material that a profile names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::route::Credential;
use super::values::Identity;
use crate::input::OneOrMany;
use crate::kms::{Certificate, Keyring, TestKms, TransportKey};
use crate::protocol::mikey::Time;

/// Keys for MIKEY-SAKKE. The files are KMS responses (TS 33.180 D.3).
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Kms {
    /// The file with the certificate of the GMS's own KMS.
    pub certificate: PathBuf,
    /// The folder that `keys init` made: the KMS of the mock partners and their groups.
    pub test: Option<PathBuf>,
    /// Files with key sets from the site's own KMS, and with further certificates.
    pub key_sets: Option<OneOrMany<PathBuf>>,
    /// The key that wraps those key sets, in hexadecimal or base64. It is a secret.
    pub transport_key: Option<Credential>,
    /// The URI under which the GMS signs, where that is not its group folder or its identity.
    pub signer: Option<Identity>,
    /// The URI that the mocks encrypt to, for a GMS that has keys only for itself. Default: the
    /// constituent's group ID.
    pub receiver: Option<Identity>,
}

/// What `kms` names, read and found valid.
#[derive(Clone, Debug)]
pub struct Keys {
    pub keyring: Arc<Keyring>,
    /// The URI of the GMS's KMS.
    pub gms_kms: String,
    pub signer: Option<String>,
    pub receiver: Option<String>,
}

impl Kms {
    /// The error has the key and what is wrong there.
    pub(super) fn load(&mut self, folder: &Path) -> Result<Keys, (String, String)> {
        let at = |key: &'static str| move |message: String| (format!("kms.{key}"), message);
        let key = self.transport_key.take().map(|it| TransportKey::parse(&it));
        let key = key.transpose().map_err(at("transport_key"))?;
        let further = self.key_sets.iter().flat_map(|it| &it.0).map(|it| folder.join(it));
        let files: Vec<_> = [self.certificate.clone()].into_iter().chain(further).collect();
        let (mut keyring, certificates) = Keyring::read(&files, key).map_err(|error| {
            let is_first = error.place == self.certificate.display().to_string();
            at(if is_first { "certificate" } else { "key_sets" })(error.to_string())
        })?;
        let now = Time::now();
        let gms_kms = own(&certificates[0], &self.certificate).map_err(at("certificate"))?;
        usable(keyring.certificate(&gms_kms, now), now).map_err(at("certificate"))?;
        for set in &keyring.key_sets {
            let certificate = usable(keyring.certificate(&set.kms, now), now);
            certificate.map_err(|cause| at("key_sets")(format!("{set} is of no use: {cause}")))?;
        }
        if let Some(test) = &mut self.test {
            *test = folder.join(&*test);
            let kms = TestKms::load(test).map_err(|it| at("test")(it.to_string()))?;
            let uri = kms.certificate.kms.clone();
            if uri == gms_kms {
                let mend = "is that of the test KMS; name the certificate of the GMS's own KMS";
                return Err(at("certificate")(mend.into()));
            }
            keyring.add_test_kms(kms);
            usable(keyring.certificate(&uri, now), now).map_err(at("test"))?;
        }
        let [signer, receiver] =
            [&self.signer, &self.receiver].map(|it| Some(it.as_deref()?.into()));
        Ok(Keys { keyring: Arc::new(keyring), gms_kms, signer, receiver })
    }
}

impl Keys {
    pub fn gms_certificate(&self, at: Time) -> Result<&Certificate, String> {
        self.keyring.certificate(&self.gms_kms, at)
    }

    /// Whether the mocks have any keys of their own.
    pub fn has_secrets(&self) -> bool {
        self.keyring.test_kms.is_some() || !self.keyring.key_sets.is_empty()
    }
}

/// The KMS whose root certificate a file holds, or the only one in it.
fn own(certificates: &[Certificate], file: &Path) -> Result<String, String> {
    let has_root = certificates.iter().any(|it| it.is_root);
    let mut uris: Vec<_> =
        certificates.iter().filter(|it| it.is_root == has_root).map(|it| &*it.kms).collect();
    uris.dedup();
    match (&uris[..], file.display()) {
        ([one], _) => Ok((*one).to_owned()),
        ([], file) => Err(format!("{file} holds key sets, but no certificate")),
        (_, file) => Err(format!(
            "{file} holds the certificates of {uris:?}; give the one of the GMS's KMS alone, or with the role Root"
        )),
    }
}

fn usable(certificate: Result<&Certificate, String>, now: Time) -> Result<(), String> {
    let certificate = certificate?;
    let objection = certificate.validity.objection(now);
    objection.map_or(Ok(()), |it| Err(format!("{certificate} {it}; get a valid one")))
}
