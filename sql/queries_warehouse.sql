-- name: create_warehouse_format
CREATE TABLE warehouse_format AS SELECT 0::INTEGER AS format_version, '' AS views_digest, 0::BIGINT AS revision;

-- name: format_version
SELECT format_version FROM warehouse_format;

-- name: set_format_version
UPDATE warehouse_format SET format_version = $version;

-- name: views_digest
SELECT views_digest FROM warehouse_format;

-- name: set_views_digest
UPDATE warehouse_format SET views_digest = $digest;

-- name: revision
SELECT revision FROM warehouse_format;

-- name: stamp_revision
UPDATE warehouse_format SET revision = greatest(revision + 1, $revision);

-- name: checkpoint
CHECKPOINT;

-- name: schema_columns
SELECT o.name, o.kind, o.comment, c.column_name, c.data_type, c.comment AS column_comment
FROM (
    SELECT table_name AS name, 'TABLE' AS kind, comment FROM duckdb_tables() WHERE NOT temporary
    UNION ALL
    SELECT view_name, 'VIEW', comment FROM duckdb_views() WHERE NOT internal AND NOT temporary
) AS o
JOIN duckdb_columns() AS c ON c.table_name = o.name AND c.database_name = current_database()
ORDER BY o.kind, o.name, c.column_index;

-- name: forbid_external_access
SET enable_external_access = false;
