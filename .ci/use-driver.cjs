// A compiled driver fits one major version of Node. Preloaded into every process and thread, this
// loads the one that SYSOP_TEST_SQLITE_DRIVER names in place of the one in node_modules.
const { dlopen } = process;

process.dlopen = (module, file, ...flags) =>
  dlopen(
    module,
    file.endsWith("better_sqlite3.node") ? process.env.SYSOP_TEST_SQLITE_DRIVER : file,
    ...flags,
  );
