//! Keeps page faults from costing as much as the analysis does. Left alone, glibc grows its heap a page at a time, maps
//! every large array anew, and gives it all back after each keystroke. Other allocators are left as they are.

use gramlens_grammar::limits::FILE_BYTES;

/// Below this many bytes of text, a heap of small pages is smaller and no slower.
const LARGE_TEXT: usize = 64 << 10;

/// Call it before a text of this size is read.
pub fn expect_text(bytes: usize) {
    static PREPARED: std::sync::Once = std::sync::Once::new();
    if bytes >= LARGE_TEXT && FILE_BYTES.check(bytes).is_ok() {
        // A little less than the analysis will use, since a huge page that is hardly touched counts in full.
        PREPARED.call_once(|| allocator::begin_with_huge_pages(bytes * 16));
    }
}

pub use allocator::expect_many_analyses;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the allocator is tuned only through C")]
mod allocator {
    const HUGE_PAGE: usize = 2 << 20;
    /// The most that glibc allows as its threshold for mapping a block apart.
    const KEPT: usize = 32 << 20;
    const MOST_MAPPED_AHEAD: usize = 48 << 20;
    const USUAL_MOST_MAPPINGS: usize = 65_536;

    fn set(option: libc::c_int, value: usize) {
        // SAFETY: it takes no pointer, and ignores what it does not accept.
        unsafe { libc::mallopt(option, value as libc::c_int) };
    }

    fn keep_freed_memory() {
        set(libc::M_MMAP_THRESHOLD, KEPT);
        set(libc::M_TRIM_THRESHOLD, KEPT);
    }

    /// Each analysis then reuses the memory of the last, whichever thread runs it.
    pub fn expect_many_analyses() {
        keep_freed_memory();
        set(libc::M_ARENA_MAX, 1);
    }

    /// Has the kernel clear the pages on another core, before the analysis comes to them.
    fn map_ahead(start: usize, bytes: usize) {
        // Not all of them, since a small grammar with long actions needs fewer.
        let pages = (start..start + (bytes * 3 / 4).min(MOST_MAPPED_AHEAD)).step_by(HUGE_PAGE).skip(1);
        // SAFETY: the advice changes no content, and fails harmlessly where nothing is mapped or it is not known.
        let map = |page: usize| _ = unsafe { libc::madvise(page as *mut _, HUGE_PAGE, libc::MADV_POPULATE_WRITE) };
        if pages.len() > 0 {
            let _ = std::thread::Builder::new().spawn(move || pages.for_each(map));
        }
    }

    pub fn begin_with_huge_pages(bytes: usize) {
        keep_freed_memory();
        let advised = bytes.next_multiple_of(HUGE_PAGE);
        // However large the block is, it must come from the heap and stay there.
        set(libc::M_TRIM_THRESHOLD, KEPT.max(advised + 2 * HUGE_PAGE));
        set(libc::M_MMAP_MAX, 0);
        // SAFETY: the advised range lies within the block, and the advice changes no content.
        unsafe {
            let block = libc::malloc(advised + HUGE_PAGE).cast::<u8>();
            if !block.is_null() {
                let unaligned = block.align_offset(HUGE_PAGE);
                let start = block.add(unaligned);
                libc::madvise(start.cast(), advised, libc::MADV_HUGEPAGE);
                // The block's head stays allocated and untouched, so what is allocated next lies in the rest.
                libc::realloc(block.cast(), unaligned.max(1));
                map_ahead(start as usize, advised);
            }
        }
        set(libc::M_MMAP_MAX, USUAL_MOST_MAPPINGS);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
mod allocator {
    pub fn expect_many_analyses() {}

    pub fn begin_with_huge_pages(_bytes: usize) {}
}
