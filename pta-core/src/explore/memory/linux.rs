//! What Linux tells of its memory, of the limits of the process and of its control groups.

use std::fs::read_to_string;
use std::path::Path;

use super::Free;

/// The files of one version of control groups.
struct Hierarchy {
    /// How its line in `/proc/self/cgroup` names the controller.
    controller: &'static str,
    mount: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The entries of `memory.stat` that count cached files, which give way to a process.
    cache: [&'static str; 2],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        controller: "",
        mount: "sys/fs/cgroup",
        limit: "memory.max",
        usage: "memory.current",
        cache: ["active_file ", "inactive_file "],
    },
    Hierarchy {
        controller: "memory",
        mount: "sys/fs/cgroup/memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        cache: ["total_active_file ", "total_inactive_file "],
    },
];

/// The bytes of the process that are in memory.
pub fn resident() -> Option<u64> {
    kibibytes(&read_to_string("/proc/self/status").ok()?, "VmRSS:")
}

pub(super) fn free() -> Free {
    free_under(Path::new("/"))
}

fn free_under(root: &Path) -> Free {
    let [machine, status, limits, groups] =
        ["meminfo", "self/status", "self/limits", "self/cgroup"]
            .map(|name| read_to_string(root.join("proc").join(name)).unwrap_or_default());
    // `ulimit -v` and `ulimit -d`
    let own = [("Max address space", "VmSize:"), ("Max data size", "VmData:")];
    let own = own.into_iter().filter_map(|(limit, used)| {
        Some(figure(&limits, limit)?.saturating_sub(kibibytes(&status, used).unwrap_or(0)))
    });
    let in_groups = HIERARCHIES.iter().filter_map(|hierarchy| hierarchy.free(root, &groups));
    Free { available: kibibytes(&machine, "MemAvailable:"), allowed: own.chain(in_groups).min() }
}

impl Hierarchy {
    /// The least that is left in the group of the process, or in one around it.
    fn free(&self, root: &Path, groups: &str) -> Option<u64> {
        let own = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == self.controller).then_some(path)
        });
        // In a container the mount is the group itself, and the longer paths do not exist.
        let nested = Path::new(own.unwrap_or_default().trim_start_matches('/')).ancestors();
        nested.filter_map(|group| self.free_in(&root.join(self.mount).join(group))).min()
    }

    fn free_in(&self, group: &Path) -> Option<u64> {
        let read = |name| read_to_string(group.join(name)).unwrap_or_default();
        let limit = figure(&read(self.limit), "")?;
        let stat = read("memory.stat");
        let cache = self.cache.iter().filter_map(|label| figure(&stat, label)).sum();
        let used = figure(&read(self.usage), "").unwrap_or(0).saturating_sub(cache);
        Some(limit.saturating_sub(used))
    }
}

/// The number after a label. There is none for `max` or `unlimited`.
fn figure(text: &str, label: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn kibibytes(text: &str, label: &str) -> Option<u64> {
    figure(text, label)?.checked_mul(1024)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn allowed(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        free_under(root.path()).allowed
    }

    #[test]
    fn a_nested_group_leaves_its_limit_less_what_is_in_use() {
        let files = [
            ("proc/self/cgroup", "0::/jobs/build/step\n"),
            ("sys/fs/cgroup/jobs/memory.max", "9000\n"),
            ("sys/fs/cgroup/jobs/memory.current", "8000\n"),
            ("sys/fs/cgroup/jobs/memory.stat", "anon 7700\ninactive_file 200\nactive_file 100\n"),
            ("sys/fs/cgroup/jobs/build/memory.max", "5000\n"),
            ("sys/fs/cgroup/jobs/build/memory.current", "1000\n"),
            ("sys/fs/cgroup/jobs/build/step/memory.max", "max\n"),
            ("sys/fs/cgroup/other/memory.max", "1\n"),
        ];
        assert_eq!(allowed(&files), Some(1300));
        assert_eq!(allowed(&[files[0], files[4], files[5], files[6]]), Some(4000));
        assert_eq!(allowed(&[files[0], files[6], files[7]]), None);
    }

    #[test]
    fn a_group_of_the_first_version_counts_too_also_from_within_a_container() {
        let files = [
            ("proc/self/cgroup", "5:cpu:/elsewhere\n4:blkio,memory:/docker/abc\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "200\n"),
            ("sys/fs/cgroup/memory/docker/memory.limit_in_bytes", "300\n"),
        ];
        assert_eq!(allowed(&files[..3]), Some(500));
        assert_eq!(allowed(&files), Some(300));
    }

    #[test]
    fn each_limit_of_the_process_is_held_against_its_own_figure() {
        let status = ("proc/self/status", "VmSize:\t 8 kB\nVmData:\t 2 kB\n");
        let data =
            "Max data size  10000  unlimited  bytes\nMax address space  unlimited  unlimited\n";
        assert_eq!(allowed(&[status, ("proc/self/limits", data)]), Some(10_000 - 2048));
        let both = "Max data size  10000  10000\nMax address space  9000  9000\n";
        assert_eq!(allowed(&[status, ("proc/self/limits", both)]), Some(9000 - 8192));
    }
}
