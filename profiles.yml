fairspread:
  target: local
  outputs:
    local:
      type: duckdb
      # A private file, so that readers of the published one never block a build. The plugin puts
      # it in the output folder, and sets its memory limit.
      path: work/warehouse.duckdb
      threads: 2
      config_options:
        autoinstall_known_extensions: false
        preserve_insertion_order: true
      plugins:
        - module: fairspread.cli.dbt_plugin
