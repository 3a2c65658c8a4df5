"""A review by time history (性能評価): a project's runs against its criteria."""
