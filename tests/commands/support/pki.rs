//! A private authority with a server and a client certificate.

use rcgen::{
    BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair,
    PKCS_ECDSA_P256_SHA256,
};

use super::Folder;

fn key() -> KeyPair {
    KeyPair::generate_for(&PKCS_ECDSA_P256_SHA256).unwrap()
}

/// Writes `ca.pem`, `server.pem`, `server.key`, `client.pem`, `client.key` and `client.pub`.
/// The server is `gms.test`, 127.0.0.1 and ::1.
pub fn write_certificates(folder: &Folder) {
    let named = |name: &str, hosts: &[&str]| {
        let mut parameters =
            CertificateParams::new(hosts.iter().map(|it| it.to_string()).collect::<Vec<_>>())
                .unwrap();
        parameters.distinguished_name.push(DnType::CommonName, name);
        parameters
    };
    let mut authority = named("Test authority", &[]);
    authority.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    let authority = CertifiedIssuer::self_signed(authority, key()).unwrap();
    folder.write("ca.pem", authority.pem());
    for (name, hosts) in
        [("server", &["gms.test", "127.0.0.1", "::1"][..]), ("client", &["client.test"])]
    {
        let key = key();
        folder.write(
            &format!("{name}.pem"),
            named(name, hosts).signed_by(&key, &authority).unwrap().pem(),
        );
        folder.write(&format!("{name}.key"), key.serialize_pem());
        folder.write(&format!("{name}.pub"), key.public_key_pem());
    }
}

/// The password of the samples that have one.
pub const PASSWORD: &str = "Küste 7";

/// A folder with the certificates and keys that OpenSSL has made, in `tests/samples/tls`.
pub fn with_samples() -> Folder {
    let folder = Folder::new();
    let samples = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/tls"));
    for sample in samples.unwrap().flatten() {
        std::fs::copy(sample.path(), folder.path(sample.file_name().to_str().unwrap())).unwrap();
    }
    folder
}
