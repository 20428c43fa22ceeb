# For Yarn 2 and later. Bivy reads packages from node_modules.
nodeLinker: node-modules
