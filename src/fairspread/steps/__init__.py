"""The body of each dbt Python model: relations to arrays, a numerical package, and back."""
