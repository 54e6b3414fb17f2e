//! The default memory limit: a search stops with its partial answer before the machine runs out.

use std::sync::OnceLock;

/// Below this the system is not even asked, which keeps small searches quick to start.
const ALWAYS_FINE: u64 = 32 << 20;
/// The limit where the system does not tell what is free.
const FALLBACK: u64 = 4 << 30;

pub(super) fn is_too_much(bytes: u64) -> bool {
    static LIMIT: OnceLock<u64> = OnceLock::new();
    bytes > ALWAYS_FINE
        && bytes > *LIMIT.get_or_init(|| available().map_or(FALLBACK, |free| free / 4 * 3))
}

#[cfg(not(target_os = "linux"))]
use free_on_any_system as available;

#[cfg(any(test, not(target_os = "linux")))]
fn free_on_any_system() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory();
    Some(system.available_memory()).filter(|free| *free > 0)
}

/// The least of what Linux has free, what the control group allows, and what is left of the
/// address space.
#[cfg(target_os = "linux")]
fn available() -> Option<u64> {
    let figure = |path: &str, label: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
        rest.split_whitespace().next()?.parse::<u64>().ok()
    };
    let mapped = figure("/proc/self/status", "VmSize:").unwrap_or(0) << 10;
    let limits = [
        figure("/proc/meminfo", "MemAvailable:").map(|kibibytes| kibibytes << 10),
        figure("/sys/fs/cgroup/memory.max", ""),
        figure("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
        figure("/proc/self/limits", "Max address space").map(|max| max.saturating_sub(mapped)),
    ];
    limits.into_iter().flatten().min()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_system_tells_what_is_free() {
        for free in [super::available(), super::free_on_any_system()] {
            assert!(
                free.is_some_and(|free| (super::ALWAYS_FINE..1 << 50).contains(&free)),
                "{free:?}"
            );
        }
    }
}
