# shellcheck shell=bash
# Builds the two engines and the page, and lays the site out in dist/.

# The page and an engine must stay under 1 MB gzipped. Less inlining, and unrolling only loops of a fixed length, also
# let a browser optimise hot functions sooner.
SMALL_CODE=""
for option in inline-threshold=30 inlinehint-threshold=110 unroll-threshold=400 unroll-runtime=false unroll-allow-partial=false; do
  SMALL_CODE+=" -C llvm-args=-$option"
done
PLAIN_FLAGS="$SMALL_CODE -C target-feature=+simd128"
THREAD_FLAGS="$SMALL_CODE -C target-feature=+atomics,+bulk-memory,+simd128"
for argument in --shared-memory --import-memory --max-memory=1073741824 \
  --export=__wasm_init_tls --export=__tls_size --export=__tls_align --export=__tls_base; do
  THREAD_FLAGS+=" -C link-arg=$argument"
done

# Runs a command with the standard library built from source, under the given compiler flags.
# A panic only traps: the texts would add a tenth to the size, and the command line prints them for the same request.
for_wasm() {
  local common="-Z unstable-options -C panic=immediate-abort --remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}/registry/src=crates"
  RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort RUSTFLAGS="$1 $common" "${@:2}"
}

# Arguments: the folder's name, the cargo feature, the compiler flags.
build_engine() {
  local built=target/$1/wasm32-unknown-unknown/engine/engine.wasm out=target/engines/$1
  for_wasm "$3" cargo build --locked --profile engine --target wasm32-unknown-unknown --target-dir "target/$1" \
    --no-default-features --features "$2" --bin engine
  [[ $out.stamp -nt $built ]] && return
  rm -rf "$out"
  wasm-bindgen --target web --no-typescript --out-dir "$out" "$built"
  # Functions with like names have like code, which compresses better side by side.
  wasm-opt -O2 --reorder-functions-by-name --strip-debug "$out/engine_bg.wasm" -o "$out/engine_bg.wasm"
  touch "$out.stamp"
}

build_page() {
  CARGO_UNSTABLE_BUILD_STD_FEATURES=optimize_for_size for_wasm "" trunk build --locked
}

# Runs the named functions at once, and fails if one does. Each has long steps that use one core.
side_by_side() {
  local job jobs=() status=0
  for job in "$@"; do
    "$job" &
    jobs+=($!)
  done
  for job in "${jobs[@]}"; do
    wait "$job" || status=$?
  done
  return "$status"
}

build_threaded_engine() {
  build_engine threaded threads "$THREAD_FLAGS"
}

build_plain_engine() {
  build_engine plain engine "$PLAIN_FLAGS"
}

build_site() {
  side_by_side build_threaded_engine build_plain_engine build_page
  node scripts/assemble.js
}
