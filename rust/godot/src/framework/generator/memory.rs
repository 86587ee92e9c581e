//! Gives a large view's memory back to the system, which Linux's allocator does not do by itself.

/// Fewer chunks than this are not worth the milliseconds.
const MANY_CHUNKS: usize = 256;

/// It acts when it is dropped, so it must be the last field of its owner.
#[derive(Default)]
pub struct Release {
    pub chunk_count: usize,
}

impl Drop for Release {
    fn drop(&mut self) {
        if self.chunk_count >= MANY_CHUNKS {
            #[cfg(all(target_os = "linux", target_env = "gnu"))]
            malloc_trim(0);
        }
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
// SAFETY: this is glibc's signature, and it touches only memory that is free.
unsafe extern "C" {
    safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
}
