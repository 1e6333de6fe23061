/* Keeps made-up calls away from the user's files, and from the harness's own descriptors. A call
 * that would change a file, start a process or use the network gets a SIGSYS in place of that
 * system call.
 *
 * This guards against accidents, and is no sandbox. It needs Linux's seccomp.
 */
#ifndef MATHTABLE_SYSCALL_FILTER_H
#define MATHTABLE_SYSCALL_FILTER_H

#include <stdbool.h>
#include <unistd.h>

#include "protocol.h"

typedef enum { READING, WRITING } direction_t;

#if defined(__linux__) && (defined(__x86_64__) || defined(__aarch64__)) && \
    __has_include(<linux/seccomp.h>)

#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <signal.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

/* The filter lets the harness's own reads and writes through, which carry this as a sixth argument.
 */
enum { PASS = 0x6d617468 };

/* Reads or writes at the offset `at`, or where the descriptor stands if that is negative. */
static long transfer(direction_t way, int descriptor, void *bytes, size_t size, long at) {
  const long reading = at < 0 ? SYS_read : SYS_pread64, writing = at < 0 ? SYS_write : SYS_pwrite64;
  const long result =
      syscall(way == READING ? reading : writing, descriptor, bytes, size, at, 0L, (long)PASS);
  syscall(SYS_getpid, 0L, 0L, 0L, 0L, 0L, 0L); /* or the pass would stay in its register */
  return result;
}

#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define SKIP_UNLESS(test, value, count) BPF_JUMP(BPF_JMP | BPF_##test | BPF_K, value, 0, count)
#define SKIP_IF(test, value, count) BPF_JUMP(BPF_JMP | BPF_##test | BPF_K, value, count, 0)
#define ALLOW BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)
#define STOP BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP)

#define NEVER(number) SKIP_UNLESS(JEQ, number, 1), STOP
#define NOT_TO_WRITE(number, k)               \
  SKIP_UNLESS(JEQ, number, 4), LOAD(args[k]), \
      SKIP_UNLESS(JSET, O_WRONLY | O_RDWR | O_CREAT | O_TRUNC, 1), STOP, ALLOW
/* Stops it if its first argument is a descriptor from ours up to `last`. */
#define NOT_ON(number, last)                                                 \
  SKIP_UNLESS(JEQ, number, 7), LOAD(args[0]), SKIP_UNLESS(JGE, REQUESTS, 4), \
      SKIP_IF(JGT, last, 3), LOAD(args[5]), SKIP_IF(JEQ, PASS, 1), STOP, ALLOW
#define NOT_ON_OURS(number) NOT_ON(number, EXCHANGE_FILE)
#define ONLY_TO_PRINT(number) NOT_ON(number, keeps_pipes ? EXCHANGE_FILE : 0x7fffffff)
/* The C library then falls back on an older call, whose arguments can be seen. */
#define MISSING(number) \
  SKIP_UNLESS(JEQ, number, 1), BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS)

/* These add to `program`: some instructions, or one of the rules above for each system call. */
#define COUNT(type, ...) (sizeof((type[]){__VA_ARGS__}) / sizeof(type))
#define APPEND(...)                                                            \
  for (size_t step = 0; step < COUNT(struct sock_filter, __VA_ARGS__); step++) \
  program.filter[program.len++] = (struct sock_filter[]){__VA_ARGS__}[step]
#define FOR_EACH(RULE, ...)                                 \
  for (size_t i = 0; i < COUNT(unsigned, __VA_ARGS__); i++) \
  APPEND(RULE(((unsigned[]){__VA_ARGS__})[i]))

/* These are newer than some headers. */
enum { IO_URING_SETUP = 425, CLONE3 = 435, OPENAT2 = 437, FCHMODAT2 = 452 };
#ifndef SYS_renameat2
#define SYS_renameat2 ON_X64_OR_ARM64(316, 276)
#endif
#ifndef SYS_execveat
#define SYS_execveat ON_X64_OR_ARM64(322, 281)
#endif
#ifdef __x86_64__
#define ON_X64_OR_ARM64(first, second) first
#else
#define ON_X64_OR_ARM64(first, second) second
#endif

static bool is_filtered;

/* With `keeps_pipes`, the descriptors that are open already may still be written to. */
static bool install_filter(bool keeps_pipes) {
  static struct sock_filter rules[BPF_MAXINSNS];
  struct sock_fprog program = {0, rules};
  APPEND(LOAD(nr));
  FOR_EACH(ONLY_TO_PRINT, SYS_write, SYS_pwrite64, SYS_writev, SYS_pwritev);
  FOR_EACH(NOT_ON_OURS, SYS_read, SYS_pread64, SYS_readv, SYS_preadv, SYS_close, SYS_lseek,
           SYS_fcntl, SYS_ioctl, SYS_dup, SYS_recvfrom, SYS_recvmsg, SYS_shutdown);
  APPEND(NOT_TO_WRITE(SYS_openat, 2));
  FOR_EACH(NEVER, SYS_unlinkat, SYS_renameat, SYS_renameat2, SYS_mkdirat, SYS_mknodat, SYS_linkat,
           SYS_symlinkat, SYS_truncate, SYS_ftruncate, SYS_fallocate, SYS_fchmod, SYS_fchmodat,
           SYS_fchown, SYS_fchownat, SYS_utimensat, SYS_setxattr, SYS_lsetxattr, SYS_fsetxattr,
           SYS_removexattr, SYS_lremovexattr, SYS_fremovexattr, SYS_sendfile, SYS_splice, SYS_mount,
           SYS_umount2, SYS_dup3, SYS_execve, SYS_execveat, SYS_kill, SYS_reboot, SYS_socket,
           SYS_connect, SYS_sendto, SYS_sendmsg);
#ifdef __x86_64__
  APPEND(NOT_TO_WRITE(SYS_open, 1));
  FOR_EACH(NEVER, SYS_creat, SYS_unlink, SYS_rename, SYS_mkdir, SYS_rmdir, SYS_mknod, SYS_link,
           SYS_symlink, SYS_chmod, SYS_chown, SYS_lchown, SYS_utime, SYS_utimes, SYS_futimesat,
           SYS_dup2, SYS_fork, SYS_vfork);
#endif
  FOR_EACH(MISSING, IO_URING_SETUP, CLONE3, OPENAT2, FCHMODAT2);
  APPEND(SKIP_UNLESS(JEQ, SYS_clone, 3), LOAD(args[0]), SKIP_IF(JSET, CLONE_THREAD, 1), STOP);
  APPEND(ALLOW);
  is_filtered = prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) == 0 &&
                prctl(PR_SET_SECCOMP, (long)SECCOMP_MODE_FILTER, &program, 0L, 0L) == 0;
  return is_filtered;
}

/* The C library blocks signals while it starts a process, so a SIGSYS there would end this one.
 * These take the place of its functions, and stop the call before that. */
#define STOP_IN_PLACE_OF(name)                                                             \
  long stopped_##name(long a, long b, long c, long d, long e, long f) __asm__(#name);      \
  long stopped_##name(long a, long b, long c, long d, long e, long f) {                    \
    if (is_filtered) raise(SIGSYS);                                                        \
    return ((long (*)(long, long, long, long, long, long))library_find(RTLD_NEXT, #name))( \
        a, b, c, d, e, f);                                                                 \
  }
STOP_IN_PLACE_OF(system)
STOP_IN_PLACE_OF(popen)
STOP_IN_PLACE_OF(posix_spawn)
STOP_IN_PLACE_OF(posix_spawnp)
STOP_IN_PLACE_OF(fork)

#else

static long transfer(direction_t way, int descriptor, void *bytes, size_t size, long at) {
  if (at >= 0) lseek(descriptor, at, SEEK_SET);
  if (way == READING) return read(descriptor, bytes, (unsigned)size);
  return write(descriptor, bytes, (unsigned)size);
}

static bool install_filter(bool keeps_pipes) { return (void)keeps_pipes, false; }

#endif

#endif /* MATHTABLE_SYSCALL_FILTER_H */
