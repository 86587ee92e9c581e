//! Tests of the public API, on files that the tests make themselves.

mod damage;
mod exr_files;
mod fixtures;
mod hgt_files;
mod limits;
mod png_files;
mod raw_files;
mod tiff_files;
mod writing;
