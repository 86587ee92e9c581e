//! Tests of the public API, on files that the tests make themselves.

mod archives;
mod bil_files;
mod colours;
mod damage;
mod exr_files;
mod fixtures;
mod geotiff_files;
mod guesses;
mod hgt_files;
mod limits;
mod png_files;
mod raw_files;
mod text_files;
mod tiff_files;
mod writing;
