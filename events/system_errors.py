"""Messages for the errors of the operating system that a user is likely to meet in writing."""

import errno

from events.messages import Message, verbatim

_CAUSES = {
    errno.ENOENT: Message("os_not_found"),
    errno.EACCES: Message("os_permission_denied"),
    errno.EPERM: Message("os_permission_denied"),
    errno.EISDIR: Message("os_is_a_folder"),
    errno.ENOTDIR: Message("os_not_a_folder"),
    errno.ENAMETOOLONG: Message("os_name_too_long"),
    errno.ENOSPC: Message("os_disk_full"),
    errno.EDQUOT: Message("os_quota_exceeded"),
    errno.EFBIG: Message("os_file_too_large"),
    errno.EROFS: Message("os_read_only"),
    errno.EPIPE: Message("os_broken_pipe"),
}


def system_cause(error: OSError) -> Message:
    """Say why a file could not be written. A rare cause keeps the system's own words."""
    return _CAUSES.get(error.errno or 0) or verbatim(error.strerror or str(error))
