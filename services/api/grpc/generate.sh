#!/bin/sh
# Run this after changing the proto: a test fails while the generated types are out of date.
# Writes the types for proto/ to gen/ beside this script, or to the folder given. Run it from the project's root.
# The options must match those with which server.ts loads the proto.
set -eu
out="${1:-services/api/grpc/gen}"
rm -rf "$out/unreel" "$out/unreel.ts"
npx --no-install proto-loader-gen-types --longs=Number --enums=String --defaults --oneofs \
  --grpcLib=@grpc/grpc-js --importFileExtension=.ts --includeDirs=proto --outDir="$out" -- unreel/v1/unreel.proto
