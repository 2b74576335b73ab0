# Reads ThreadSanitizer's reports, prints those that concern our C code, and fails if there are any.
#
# SWI-Prolog is not built with the sanitizer, which cannot see its atomics and so reports races inside
# it. A suppression would also hide the Prolog mutexes that order our own accesses. A report is ours if
# one of its accesses or locks is made by our code, directly or through a function such as memcpy.
# The release of a blob is left out: only such atomics put it after the blob's last use.

/^WARNING: ThreadSanitizer/ { report = ""; ours = 0; release = 0; wanted = 1 }
{ report = report $0 "\n" }
/^  (Previous )?([Aa]tomic )?([Rr]ead|[Ww]rite) of size|acquired here/ { wanted = 1 }
/^ +#[0-9]+ release_blob / { release = 1 }
/^ +#[0-9]+ / && wanted && !/libtsan/ { if (/ (tests\/)?c\/[a-z]/) ours = 1; wanted = 0 }
/^$/ { wanted = 0 }
/^SUMMARY: ThreadSanitizer/ && ours && !release { printf "%s\n", report; found = 1 }
END { exit found }
