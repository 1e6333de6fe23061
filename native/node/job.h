// Windows has no process groups to end. A job ends a process with all that it has started, and does
// so by itself if Node dies first.
#ifndef MATHTABLE_JOB_H
#define MATHTABLE_JOB_H

#include <napi.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static napi_value EndJob(napi_env env, napi_callback_info info) {
  void *job = nullptr;
  napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &job);
  TerminateJobObject(job, 1);
  return nullptr;
}

static void CloseJob(napi_env, void *job, void *) { CloseHandle(job); }

// Takes a process id. Returns the function that ends its job, or undefined if it could get none.
static Napi::Value Confine(const Napi::CallbackInfo &info) {
  const napi_env env = info.Env();
  uint32_t pid = 0;
  napi_get_value_uint32(env, info[0], &pid);
  HANDLE job = CreateJobObjectW(nullptr, nullptr);
  HANDLE process = OpenProcess(PROCESS_SET_QUOTA | PROCESS_TERMINATE, FALSE, pid);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  napi_value end = nullptr;
  const bool confined =
      job && process &&
      SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits) &&
      AssignProcessToJobObject(job, process) &&
      napi_create_function(env, "end", NAPI_AUTO_LENGTH, EndJob, job, &end) == napi_ok &&
      napi_add_finalizer(env, end, job, CloseJob, nullptr, nullptr) == napi_ok;
  if (process) CloseHandle(process);
  if (job && !confined) CloseHandle(job);
  return confined ? Napi::Value(env, end) : Napi::Value();
}

#endif  // MATHTABLE_JOB_H
