//! Writes and reads the ZIP file of a package. It is read in memory, and nothing is unpacked.
//!
//! Whatever two ZIP programs could read differently is refused, since a person may look at one
//! reading while we check the other.

use std::collections::{BTreeMap, HashSet};
use std::io::{Read, Write};
use std::time::SystemTime;

use flate2::bufread::DeflateDecoder;
use flate2::write::DeflateEncoder;
use rawzip::extra_fields::ExtraFieldId;
use rawzip::time::UtcDateTime;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveWriter, ZipSliceArchive, ZipSliceEntry};

/// The content of each file, by its name in the archive.
pub type Files = BTreeMap<String, Vec<u8>>;

/// The limit for an archive, and for all its files together.
pub const MOST_BYTES: u64 = 1 << 30;
const MOST_ENTRIES: u64 = 20_000;
const LONGEST_NAME: usize = 255;

/// Beyond their first bytes, the files may be this many times the size of the archive.
const MOST_GROWTH: u64 = 100;
const FREE_BYTES: u64 = 16 << 20;

/// The sizes that the record after an entry's data can have.
const DESCRIPTOR_SIZES: [u64; 4] = [12, 16, 20, 24];

#[derive(Debug, thiserror::Error)]
pub enum ArchiveError {
    #[error("it is no ZIP archive, or a damaged one ({0})")]
    Damaged(#[from] rawzip::Error),
    #[error("{0} is damaged ({1})")]
    DamagedEntry(String, std::io::Error),
    #[error("it has more than {MOST_ENTRIES} entries")]
    TooMany,
    #[error("it holds more than the limit of 1 GiB")]
    TooLarge,
    #[error("it would unpack to more than {MOST_GROWTH} times its size")]
    Bomb,
    #[error("an entry has the name {0:?}, which is no plain path inside the archive")]
    Name(String),
    #[error("{0} is in the archive twice")]
    Doubled(String),
    #[error("{0} is a link, is encrypted, has a second name, or is packed in an unusual way")]
    Unusual(String),
    #[error("it has bytes that belong to no entry, or to two")]
    Stray,
}

struct Entry<'a> {
    name: String,
    size: u64,
    is_deflated: bool,
    content: ZipSliceEntry<'a>,
}

/// Whether a character may stand in the name of a file or folder.
pub fn is_plain(character: char) -> bool {
    character.is_ascii_alphanumeric() || "._-+".contains(character)
}

/// What this returns, [`read`] accepts.
pub fn write(files: &Files) -> Result<Vec<u8>, ArchiveError> {
    let checked = |method| {
        let bytes = write_with(files, method)?;
        entries(&ZipArchive::from_slice(&bytes[..])?)?;
        Ok(bytes)
    };
    match checked(CompressionMethod::DEFLATE) {
        Err(ArchiveError::Bomb) => checked(CompressionMethod::STORE),
        other => other,
    }
}

fn write_with(files: &Files, method: CompressionMethod) -> Result<Vec<u8>, rawzip::Error> {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs().cast_signed();
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for (name, content) in files {
        let file = archive.new_file(name).compression_method(method).unix_permissions(0o644);
        let (mut entry, config) = file.last_modified(UtcDateTime::from_unix(now)).start()?;
        let descriptor = if method == CompressionMethod::DEFLATE {
            let mut writer =
                config.wrap(DeflateEncoder::new(&mut entry, flate2::Compression::new(3)));
            writer.write_all(content)?;
            let (encoder, descriptor) = writer.finish()?;
            encoder.finish()?;
            descriptor
        } else {
            let mut writer = config.wrap(&mut entry);
            writer.write_all(content)?;
            writer.finish()?.1
        };
        entry.finish(descriptor)?;
    }
    archive.finish()
}

pub fn read(bytes: &[u8]) -> Result<Files, ArchiveError> {
    let archive = ZipArchive::from_slice(bytes)?;
    let mut files = Files::new();
    for Entry { name, size, is_deflated, content } in entries(&archive)? {
        let (mut packed, mut unpacked) = (content.data(), Vec::new());
        let reader: Box<dyn Read> = match is_deflated {
            true => Box::new(DeflateDecoder::new(&mut packed)),
            false => Box::new(&mut packed),
        };
        // An entry may be larger than it says.
        let read = content.verifying_reader(reader.take(size + 1)).read_to_end(&mut unpacked);
        if read.map_err(|error| ArchiveError::DamagedEntry(name.clone(), error))? as u64 != size
            || !packed.is_empty()
        {
            return Err(ArchiveError::Stray);
        }
        files.insert(name, unpacked);
    }
    // Some programs give each folder an entry of its own.
    let names: Vec<_> = files.keys().cloned().collect();
    let holds_a_file = |folder: &str| {
        let after = &names[names.partition_point(|name| **name <= *folder)..];
        after.first().is_some_and(|name| name.starts_with(folder))
    };
    files
        .retain(|name, content| !(name.ends_with('/') && content.is_empty() && holds_a_file(name)));
    Ok(files)
}

/// Checks all that can be checked without unpacking.
fn entries<'a>(archive: &'a ZipSliceArchive<&[u8]>) -> Result<Vec<Entry<'a>>, ArchiveError> {
    let length = archive.get_ref().len() as u64;
    let (mut entries, mut names, mut places) = (Vec::new(), HashSet::new(), Vec::new());
    let mut total = 0_u64;
    for record in archive.entries() {
        let record = record?;
        let (path, size) = (record.file_path().as_bytes(), record.uncompressed_size_hint());
        let name = String::from_utf8_lossy(&path[..path.len().min(LONGEST_NAME)]).into_owned();
        let is_part =
            |part: &str| !part.is_empty() && !part.ends_with('.') && part.chars().all(is_plain);
        total = total.saturating_add(size);
        if entries.len() as u64 == MOST_ENTRIES {
            return Err(ArchiveError::TooMany);
        } else if total > MOST_BYTES || length > MOST_BYTES {
            return Err(ArchiveError::TooLarge);
        } else if total > FREE_BYTES + MOST_GROWTH * length {
            return Err(ArchiveError::Bomb);
        } else if path.len() > LONGEST_NAME
            || !name.strip_suffix('/').unwrap_or(&name).split('/').all(is_part)
        {
            return Err(ArchiveError::Name(name));
        } else if !names.insert(name.to_ascii_lowercase()) {
            return Err(ArchiveError::Doubled(name));
        }
        let (content, method) =
            (archive.get_entry(record.wayfinder())?, record.compression_method());
        let header = content.local_header();
        let mut extras = record.extra_fields().chain(header.extra_fields());
        let has_descriptor = header.flags().has_data_descriptor();
        let is_size_in_doubt = !has_descriptor
            && ![record.compressed_size_hint(), u32::MAX.into()]
                .contains(&header.compressed_size_hint());
        if record.mode().is_symlink()
            || record.flags().is_encrypted()
            || ![CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&method)
            || (header.file_path().as_bytes(), header.compression_method()) != (path, method)
            || is_size_in_doubt
            || extras.any(|(id, _)| id == ExtraFieldId::INFO_ZIP_UNICODE_PATH)
        {
            return Err(ArchiveError::Unusual(name));
        }
        places.push((
            record.local_header_offset(),
            content.compressed_data_range().1,
            has_descriptor,
        ));
        entries.push(Entry {
            name,
            size,
            is_deflated: method == CompressionMethod::DEFLATE,
            content,
        });
    }
    places.sort_unstable();
    places.push((archive.directory_offset(), 0, false));
    let adjoins = |pair: &[(u64, u64, bool)]| {
        let ((_, end, has_descriptor), (next, ..)) = (pair[0], pair[1]);
        let sizes: &[u64] = if has_descriptor { &DESCRIPTOR_SIZES } else { &[0] };
        next.checked_sub(end).is_some_and(|gap| sizes.contains(&gap))
    };
    let is_gapless = places[0].0 == 0 && places.windows(2).all(adjoins);
    if !is_gapless
        || archive.end_offset() != length
        || archive.entries_hint() != entries.len() as u64
    {
        return Err(ArchiveError::Stray);
    }
    Ok(entries)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn files(names: &[&str]) -> Files {
        names.iter().map(|name| (name.to_string(), name.repeat(9).into_bytes())).collect()
    }

    fn read_back(files: &Files) -> Result<Files, ArchiveError> {
        read(&write_with(files, CompressionMethod::DEFLATE).unwrap())
    }

    #[test]
    fn names_that_leave_the_archive_or_collide_are_refused() {
        let plain = write(&files(&["aa/b"])).unwrap();
        for name in ["../b", "/a/b", "a//b", "a\\bb", "c:/b", "a/\x1bb", "./bb"] {
            let mut bytes = plain.clone();
            for place in (0..plain.len()).filter(|place| plain[*place..].starts_with(b"aa/b")) {
                bytes[place..place + 4].copy_from_slice(name.as_bytes());
            }
            assert!(matches!(read(&bytes), Err(ArchiveError::Name(_))), "{name}");
        }
        assert!(matches!(read_back(&files(&["a", "A"])), Err(ArchiveError::Doubled(_))));
    }

    #[test]
    fn bytes_before_or_after_the_archive_are_refused() {
        let plain = write(&files(&["a"])).unwrap();
        for bytes in [[&plain[..], &plain].concat(), [&plain[..], b"more"].concat()] {
            assert!(matches!(read(&bytes), Err(ArchiveError::Stray | ArchiveError::Damaged(_))));
        }
    }

    #[test]
    fn a_size_past_the_limits_is_refused_before_anything_is_unpacked() {
        let mut bytes = write(&files(&["a"])).unwrap();
        let directory = bytes.windows(4).rposition(|start| start == b"PK\x01\x02").unwrap();
        let mut declaring = |size: u32| {
            bytes[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
            read(&bytes).unwrap_err()
        };
        assert!(matches!(declaring(100 << 20), ArchiveError::Bomb));
        assert!(matches!(declaring(2 << 30), ArchiveError::TooLarge));
        assert!(matches!(declaring(3), ArchiveError::DamagedEntry(..)));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(24_481),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_changed_byte_is_refused_or_changes_no_file(place: prop::sample::Index, byte: u8) {
            let files = files(&["a.txt", "b/c.txt"]);
            let mut bytes = write(&files).unwrap();
            *place.get_mut(&mut bytes) = byte;
            prop_assert!(read(&bytes).ok().is_none_or(|read| read == files));
        }
    }
}
