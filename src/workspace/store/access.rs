//! Gives a new file the group, permissions and access list of the one that it replaces.

use std::fs;
use std::path::Path;

/// What a new file could not take over, so that some colleagues may no longer open it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LostAccess {
    Group,
    AccessList,
}

impl LostAccess {
    pub fn message(self) -> String {
        let what = if self == Self::Group { "group" } else { "access list" };
        format!(
            "it is written, but could not keep the {what} of the file that it replaced. Check who can open it."
        )
    }
}

pub fn copy_access(old: &Path, new: &Path) -> Option<LostAccess> {
    let existing = fs::metadata(old).ok()?;
    let mut permissions = existing.permissions();
    let keeps_group = copy_owners(&existing, new, &mut permissions);
    // Memory sticks and some network drives have no permissions.
    let _ = fs::set_permissions(new, permissions);
    if !keeps_group {
        return Some(LostAccess::Group);
    }
    (!copy_access_list(old, new)).then_some(LostAccess::AccessList)
}

/// Returns whether the group is kept. If it is not, the new group must not get the old one's rights.
#[cfg(unix)]
fn copy_owners(existing: &fs::Metadata, new: &Path, permissions: &mut fs::Permissions) -> bool {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    const RIGHTS_OF_GROUP: u32 = 0o070;

    // Only an administrator may give a file away, so the owner is kept where that happens to be allowed.
    let _ = chown(new, Some(existing.uid()), Some(existing.gid()))
        .or_else(|_| chown(new, None, Some(existing.gid())));
    let keeps_group = fs::metadata(new).is_ok_and(|new| new.gid() == existing.gid());
    if !keeps_group {
        permissions.set_mode(permissions.mode() & !RIGHTS_OF_GROUP);
    }
    keeps_group
}

#[cfg(not(unix))]
fn copy_owners(_: &fs::Metadata, _: &Path, _: &mut fs::Permissions) -> bool {
    true
}

/// Returns false if there is a list and it could not be copied.
#[cfg(target_os = "linux")]
fn copy_access_list(old: &Path, new: &Path) -> bool {
    use rustix::fs::{XattrFlags, getxattr, removexattr, setxattr};
    const LARGEST_ATTRIBUTE: usize = 1 << 16;
    const POSIX_LIST: &str = "system.posix_acl_access";

    // The new file may have a list from its folder, which the old one had not.
    let _ = removexattr(new, POSIX_LIST);
    let mut list = vec![0; LARGEST_ATTRIBUTE];
    [POSIX_LIST, "system.nfs4_acl", "system.cifs_acl"].into_iter().all(|name| {
        match getxattr(old, name, &mut list[..]) {
            Ok(length) => setxattr(new, name, &list[..length], XattrFlags::empty()).is_ok(),
            Err(_) => true,
        }
    })
}

#[cfg(not(target_os = "linux"))]
fn copy_access_list(_: &Path, _: &Path) -> bool {
    true
}
