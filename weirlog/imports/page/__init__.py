"""The parts of the page that previews an import. `imports.preview` puts them together."""
