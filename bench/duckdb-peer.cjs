// DuckDB's side of the benchmark: node duckdb-peer.cjs <its package> <input> <output>
const [duckdb, input, output] = process.argv.slice(2);

/** @type {(path?: string) => string} */
const literal = (path = '') => `'${path.replaceAll("'", "''")}'`;

// The columns' types are given, to spare it the sniffing. No row of this table fails or overflows.
const QUERY = `COPY (
  SELECT *, CASE func
    WHEN 'ADD' THEN a + b WHEN 'SUB' THEN a - b WHEN 'MULT' THEN a * b ELSE (d - b) // (c - a)
  END AS result
  FROM read_csv(${literal(input)}, header = true, auto_detect = false,
    columns = { func: 'VARCHAR', a: 'INTEGER', b: 'INTEGER', c: 'INTEGER', d: 'INTEGER' })
) TO ${literal(output)} (HEADER)`;

/** @typedef {{ run: (sql: string) => Promise<unknown> }} Connection */
/** @type {{ DuckDBConnection: { create: () => Promise<Connection> } }} */
const { DuckDBConnection } = require(duckdb ?? '');
void DuckDBConnection.create().then((connection) => connection.run(QUERY));
