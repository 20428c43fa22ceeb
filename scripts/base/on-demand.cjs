// Libraries that few runs need, for code that cannot wait for an import(). Only require() loads on the spot, also from
// the compiled bundle.
exports.mimeDatabase = () => require("mime-types");
exports.picomatch = () => require("picomatch");
exports.tinyglobby = () => require("tinyglobby");
exports.yaml = () => require("js-yaml");
