# shellcheck shell=bash
# Builds the two engines and the page, and lays the site out in dist/.

# Less inlining keeps the engine small, and lets a browser optimise its hot functions sooner.
LESS_INLINING="-C llvm-args=-inline-threshold=30 -C llvm-args=-inlinehint-threshold=110"
PLAIN_FLAGS="$LESS_INLINING -C target-feature=+simd128"
THREAD_FLAGS="$LESS_INLINING -C target-feature=+atomics,+bulk-memory,+simd128"
for argument in --shared-memory --import-memory --max-memory=1073741824 \
  --export=__wasm_init_tls --export=__tls_size --export=__tls_align --export=__tls_base; do
  THREAD_FLAGS+=" -C link-arg=$argument"
done

# Runs a command with the standard library built from source, under the given compiler flags.
for_wasm() {
  local hide_paths="--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}/registry/src=crates"
  RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort RUSTFLAGS="$1 $hide_paths" "${@:2}"
}

# Arguments: the folder's name, the cargo feature, the compiler flags.
build_engine() {
  local built=target/$1/wasm32-unknown-unknown/release/engine.wasm out=target/engines/$1
  for_wasm "$3" cargo build --locked --release --target wasm32-unknown-unknown --target-dir "target/$1" \
    --no-default-features --features "$2" --bin engine
  [[ $out.stamp -nt $built ]] && return
  rm -rf "$out"
  wasm-bindgen --target web --no-typescript --remove-name-section --out-dir "$out" "$built"
  wasm-opt -O2 "$out/engine_bg.wasm" -o "$out/engine_bg.wasm"
  touch "$out.stamp"
}

# Nothing reads the text of a panic in the page, and it would add a tenth to its size.
build_page() {
  CARGO_UNSTABLE_BUILD_STD_FEATURES=optimize_for_size for_wasm "-Z unstable-options -C panic=immediate-abort" trunk build --locked
}

# The three run side by side: each ends in a long link step that uses one core.
build_site() {
  local job jobs=()
  build_engine threaded threads "$THREAD_FLAGS" &
  jobs+=($!)
  build_engine plain engine "$PLAIN_FLAGS" &
  jobs+=($!)
  build_page &
  jobs+=($!)
  for job in "${jobs[@]}"; do
    wait "$job"
  done
  node scripts/assemble.js
}
