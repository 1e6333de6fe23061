// Windows has no process groups to end. A job ends a process with all that it has started, and does
// so by itself if Node dies first.
#ifndef MATHTABLE_JOB_H
#define MATHTABLE_JOB_H

#include <napi.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>
// windows.h must come first.
#include <tlhelp32.h>

static napi_value EndJob(napi_env env, napi_callback_info info) {
  void *job = nullptr;
  napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &job);
  TerminateJobObject(job, 1);
  return nullptr;
}

static void CloseJob(napi_env, void *job, void *) { CloseHandle(job); }

static ULONGLONG StartTime(HANDLE process) {
  FILETIME start = {}, unused;
  GetProcessTimes(process, &start, &unused, &unused, &unused);
  return ULONGLONG{start.dwHighDateTime} << 32 | start.dwLowDateTime;
}

// Node starts a process running, so it may have children before it is in the job. One that is older
// than `after` belongs to an earlier holder of its parent's id.
static bool Adopt(HANDLE job, DWORD pid, ULONGLONG after) {
  const DWORD rights = PROCESS_SET_QUOTA | PROCESS_TERMINATE | PROCESS_QUERY_LIMITED_INFORMATION;
  HANDLE process = OpenProcess(rights, FALSE, pid);
  if (process == nullptr) return false;
  const ULONGLONG start = StartTime(process);
  const bool adopted = start >= after && AssignProcessToJobObject(job, process);
  HANDLE all = adopted ? CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0) : INVALID_HANDLE_VALUE;
  PROCESSENTRY32W each = {};
  each.dwSize = sizeof each;
  for (BOOL more = Process32FirstW(all, &each); more; more = Process32NextW(all, &each)) {
    if (each.th32ParentProcessID == pid) Adopt(job, each.th32ProcessID, start);
  }
  if (all != INVALID_HANDLE_VALUE) CloseHandle(all);
  CloseHandle(process);
  return adopted;
}

// Takes a process id. Returns the function that ends its job, or undefined if it could get none.
static Napi::Value Confine(const Napi::CallbackInfo &info) {
  const napi_env env = info.Env();
  uint32_t pid = 0;
  napi_get_value_uint32(env, info[0], &pid);
  HANDLE job = CreateJobObjectW(nullptr, nullptr);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  napi_value end = nullptr;
  const bool confined =
      job &&
      SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits) &&
      Adopt(job, pid, 0) &&
      napi_create_function(env, "end", NAPI_AUTO_LENGTH, EndJob, job, &end) == napi_ok &&
      napi_add_finalizer(env, end, job, CloseJob, nullptr, nullptr) == napi_ok;
  if (job && !confined) CloseHandle(job);
  return confined ? Napi::Value(env, end) : Napi::Value();
}

#endif  // MATHTABLE_JOB_H
