/* The Windows binary imports Node-API from node.exe, but only on first use, and this hook then
 * hands it the running program instead. So a host of any name can load it. node-gyp has a hook of
 * its own. */
#ifdef _WIN32
#include <windows.h>
/* windows.h must come first. */
#include <delayimp.h>

static FARPROC WINAPI use_host(unsigned event, DelayLoadInfo *info) {
  (void)info; /* nothing else is delayed */
  if (event != dliNotePreLoadLibrary) return NULL;
  HMODULE shared_node = GetModuleHandleW(L"libnode.dll");
  return (FARPROC)(void *)(shared_node ? shared_node : GetModuleHandleW(NULL));
}

PfnDliHook __pfnDliNotifyHook2 = use_host;
#else
typedef int nothing_to_compile;
#endif
