//! Keeps page faults from costing more than the analysis does. On a large grammar they are otherwise two fifths of
//! the time, since the heap grows a page at a time and every large array is mapped anew.

/// Below this many bytes of text, a heap of small pages is smaller and no slower.
const LARGE_TEXT: usize = 64 << 10;

/// Call it before a text of this size is read.
pub fn expect_text(bytes: usize) {
    static PREPARED: std::sync::Once = std::sync::Once::new();
    if bytes >= LARGE_TEXT {
        PREPARED.call_once(prepare);
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the allocator is tuned only through C")]
fn prepare() {
    const HUGE_PAGE: usize = 2 << 20;
    /// The most that glibc allows as its threshold for mapping a block apart.
    const KEPT: usize = 32 << 20;
    const RESERVED: usize = KEPT - HUGE_PAGE;
    // SAFETY: `mallopt` and `MADV_HUGEPAGE` are advice, and change no content. The advised range lies within the block.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, KEPT as libc::c_int);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * KEPT as libc::c_int);
        // Freed at once, the block stays in the heap, and what is allocated next lies in its huge pages.
        let block = libc::malloc(RESERVED).cast::<u8>();
        if !block.is_null() {
            let skipped = block.align_offset(HUGE_PAGE);
            libc::madvise(block.add(skipped).cast(), RESERVED - HUGE_PAGE, libc::MADV_HUGEPAGE);
            libc::free(block.cast());
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn prepare() {}
