//! The files of a tar archive: each is a header of 512 bytes, then its data, padded likewise.

use std::borrow::Cow;

use super::{Member, check_member_count};
use crate::error::Problem;

const BLOCK: usize = 512;

pub(super) struct File<'a> {
    name: String,
    data: &'a [u8],
}

pub(super) fn is_one(bytes: &[u8]) -> bool {
    bytes.get(257..262) == Some(b"ustar")
}

pub(super) fn members(mut rest: &[u8]) -> Result<Vec<File<'_>>, Problem> {
    let damaged = || Problem::damaged("tar", "a file in it is incomplete");
    let mut files = Vec::new();
    let mut long_name = None;
    while is_one(rest) {
        let (header, body) = rest.split_at_checked(BLOCK).ok_or_else(damaged)?;
        let size = usize::from_str_radix(text(&header[124..136]).trim(), 8);
        let data = size.ok().and_then(|size| body.get(..size));
        let data = data.ok_or_else(damaged)?;
        match header[156] {
            b'0' | 0 => files.push(File {
                name: long_name.take().unwrap_or_else(|| text(&header[..100])),
                data,
            }),
            // GNU's and POSIX's ways to give the next file a name of over 100 bytes.
            b'L' => long_name = Some(text(data)),
            b'x' => {
                let records = text(data);
                let path = records.lines().find_map(|line| line.split_once(" path="));
                long_name = path.map(|(_, path)| path.to_owned());
            }
            _ => long_name = None,
        }
        check_member_count(files.len())?;
        rest = body
            .get(data.len().next_multiple_of(BLOCK)..)
            .unwrap_or_default();
    }
    Ok(files)
}

impl<'a> Member<'a> for File<'a> {
    fn name(&self) -> &str {
        &self.name
    }

    fn start(&self, count: u64) -> Option<Vec<u8>> {
        Some(self.data[..self.data.len().min(count as usize)].to_vec())
    }

    fn read(&self) -> Result<Cow<'a, [u8]>, Problem> {
        Ok(self.data.into())
    }
}

fn text(field: &[u8]) -> String {
    let end = field
        .iter()
        .take(4096)
        .take_while(|&&byte| byte != 0)
        .count();
    String::from_utf8_lossy(&field[..end]).into_owned()
}
