"""What joins dbt to this package: folders, the lock, the plugin and model plumbing."""
