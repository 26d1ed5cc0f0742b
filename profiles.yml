fairspread:
  target: local
  outputs:
    local:
      type: duckdb
      # A private file: readers of the published one never block a build.
      path: "{{ env_var('FAIRSPREAD_OUT', '') or 'out' }}/work/warehouse.duckdb"
      threads: 2
      config_options:
        autoinstall_known_extensions: false
        preserve_insertion_order: true
      plugins:
        - module: fairspread.warehouse.plugin
