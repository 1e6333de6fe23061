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

static long own_call(long number, int descriptor, const void *bytes, size_t size, long at) {
  const long result = syscall(number, descriptor, bytes, size, at, 0L, (long)PASS);
  syscall(SYS_getpid, 0L, 0L, 0L, 0L, 0L, 0L); /* or the pass would stay in its register */
  return result;
}

/* These read or write at the offset `at`, or where the descriptor stands if that is negative. */
static long own_read(int from, void *bytes, size_t size, long at) {
  return own_call(at < 0 ? SYS_read : SYS_pread64, from, bytes, size, at);
}

static long own_write(int to, const void *bytes, size_t size, long at) {
  return own_call(at < 0 ? SYS_write : SYS_pwrite64, to, bytes, size, at);
}

#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define SKIP_UNLESS(test, value, count) BPF_JUMP(BPF_JMP | BPF_##test | BPF_K, value, 0, count)
#define SKIP_IF(test, value, count) BPF_JUMP(BPF_JMP | BPF_##test | BPF_K, value, count, 0)
#define ALLOW BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)
#define STOP BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP)

#define NEVER(name) SKIP_UNLESS(JEQ, SYS_##name, 1), STOP
#define NOT_TO_WRITE(name, k)                     \
  SKIP_UNLESS(JEQ, SYS_##name, 4), LOAD(args[k]), \
      SKIP_UNLESS(JSET, O_WRONLY | O_RDWR | O_CREAT | O_TRUNC, 1), STOP, ALLOW
/* Stops it if its argument `k` is a descriptor from ours up to `last`. */
#define NOT_ON(name, k, last)                                                    \
  SKIP_UNLESS(JEQ, SYS_##name, 7), LOAD(args[k]), SKIP_UNLESS(JGE, REQUESTS, 4), \
      SKIP_IF(JGT, last, 3), LOAD(args[5]), SKIP_IF(JEQ, PASS, 1), STOP, ALLOW
#define NOT_ON_OURS(name) NOT_ON(name, 0, EXCHANGE_FILE)
#define ONLY_TO_PRINT(name) NOT_ON(name, 0, keeps_pipes ? EXCHANGE_FILE : 0x7fffffff)
/* The C library then falls back on an older call, whose arguments can be seen. */
#define MISSING(number) \
  SKIP_UNLESS(JEQ, number, 1), BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS)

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
  struct sock_filter rules[] = {
      LOAD(nr),
      ONLY_TO_PRINT(write),
      ONLY_TO_PRINT(pwrite64),
      ONLY_TO_PRINT(writev),
      ONLY_TO_PRINT(pwritev),
      NOT_ON_OURS(read),
      NOT_ON_OURS(pread64),
      NOT_ON_OURS(readv),
      NOT_ON_OURS(preadv),
      NOT_ON_OURS(close),
      NOT_ON_OURS(lseek),
      NOT_ON_OURS(fcntl),
      NOT_ON_OURS(ioctl),
      NOT_ON_OURS(dup),
      NOT_ON_OURS(recvfrom),
      NOT_ON_OURS(recvmsg),
      NOT_ON_OURS(shutdown),
      NOT_TO_WRITE(openat, 2),
      NEVER(unlinkat),
      NEVER(renameat),
      NEVER(renameat2),
      NEVER(mkdirat),
      NEVER(mknodat),
      NEVER(linkat),
      NEVER(symlinkat),
      NEVER(truncate),
      NEVER(ftruncate),
      NEVER(fallocate),
      NEVER(fchmod),
      NEVER(fchmodat),
      NEVER(fchown),
      NEVER(fchownat),
      NEVER(utimensat),
      NEVER(setxattr),
      NEVER(lsetxattr),
      NEVER(fsetxattr),
      NEVER(removexattr),
      NEVER(lremovexattr),
      NEVER(fremovexattr),
      NEVER(sendfile),
      NEVER(splice),
      NEVER(mount),
      NEVER(umount2),
      NEVER(dup3),
      NEVER(execve),
      NEVER(execveat),
      NEVER(kill),
      NEVER(reboot),
      NEVER(socket),
      NEVER(connect),
      NEVER(sendto),
      NEVER(sendmsg),
#ifdef __x86_64__
      NOT_TO_WRITE(open, 1),
      NEVER(creat),
      NEVER(unlink),
      NEVER(rename),
      NEVER(mkdir),
      NEVER(rmdir),
      NEVER(mknod),
      NEVER(link),
      NEVER(symlink),
      NEVER(chmod),
      NEVER(chown),
      NEVER(lchown),
      NEVER(utime),
      NEVER(utimes),
      NEVER(futimesat),
      NEVER(dup2),
      NEVER(fork),
      NEVER(vfork),
#endif
      MISSING(IO_URING_SETUP),
      MISSING(CLONE3),
      MISSING(OPENAT2),
      MISSING(FCHMODAT2),
      SKIP_UNLESS(JEQ, SYS_clone, 3),
      LOAD(args[0]),
      SKIP_IF(JSET, CLONE_THREAD, 1),
      STOP,
      ALLOW,
  };
  const struct sock_fprog program = {sizeof rules / sizeof *rules, rules};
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

static long own_read(int from, void *bytes, size_t size, long at) {
  if (at >= 0) lseek(from, at, SEEK_SET);
  return read(from, bytes, (unsigned)size);
}

static long own_write(int to, const void *bytes, size_t size, long at) {
  if (at >= 0) lseek(to, at, SEEK_SET);
  return write(to, bytes, (unsigned)size);
}

static bool install_filter(bool keeps_pipes) { return (void)keeps_pipes, false; }

#endif

#endif /* MATHTABLE_SYSCALL_FILTER_H */
