//! What a system other than Linux tells of its memory.

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use super::Free;

/// The bytes of the process that are in memory.
pub fn resident() -> Option<u64> {
    let (mut system, own) = (System::new().ok()?, sysinfo::get_current_pid().ok()?);
    let wanted = ProcessRefreshKind::nothing().with_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[own]), false, wanted);
    Some(system.process(own)?.memory())
}

pub(super) fn free() -> Free {
    let available = System::new().ok().map(|mut system| {
        system.refresh_memory();
        system.available_memory()
    });
    Free { available: available.filter(|bytes| *bytes > 0), allowed: None }
}
