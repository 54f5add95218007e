# shellcheck shell=bash
# Sourced by install.sh and scripts/package, which both start from the same tree of files.
# shellcheck source=scripts/dotnet.sh
. "$(dirname "${BASH_SOURCE[0]}")/dotnet.sh"

native_architecture() {
  case $(uname -m) in
    x86_64) echo x64 ;;
    aarch64) echo arm64 ;;
    *) fail "ztp runs on x64 and arm64, not on $(uname -m)." ;;
  esac
}

# stage ARCHITECTURE TREE: builds the self-contained program and lays it out in TREE as under a prefix.
stage() {
  local architecture=$1 root=$2 build=$2.build
  need_dotnet
  echo "Building ztp for linux-$architecture; this takes a minute or two" >&2

  # Publishing for one platform rewrites the lock files, and under sudo it would leave root's files behind, so it gets a copy.
  mkdir -p "$build" "$root"/{bin,lib/ztp}
  tar -C "$checkout" --anchored --exclude=./{.git,artifacts,images,state,tests} -cf - . | tar -C "$build" --no-same-owner -xf -

  # The analyzers are for developers: a new rule in a newer SDK must not stop an install. A composite image
  # would compile all of .NET again, which takes minutes.
  (cd "$build" && dotnet publish src/Appliance --configuration Release --runtime "linux-$architecture" --self-contained \
    --output out --artifacts-path "$build/artifacts" --disable-build-servers -p:DebugType=embedded \
    -p:PublishSingleFile=true -p:PublishReadyToRun=true -p:PublishReadyToRunComposite=false \
    -p:EnableSingleFileAnalyzer=false -p:RunAnalyzers=false -p:TreatWarningsAsErrors=false >log 2>&1 </dev/null) ||
    fail "the build failed:"$'\n'"$(<"$build/log")"
  install -m 755 "$build/out/ztp" "$root/lib/ztp"
  install -m 644 "$build"/out/*.so "$checkout/packaging/ztp.service.in" "$root/lib/ztp"
  ln -s ../lib/ztp/ztp "$root/bin/ztp"
  rm -rf "$build"
}

# document PROGRAM TREE: adds the manuals and completions, as written by a PROGRAM that runs on this machine.
document() {
  local program=$1 share=$2/share page
  mkdir -p "$share"/{man/man1,bash-completion/completions,zsh/site-functions,fish/vendor_completions.d,doc/ztp}
  "$program" man | gzip -9n >"$share/man/man1/ztp.1.gz"
  "$program" completion bash >"$share/bash-completion/completions/ztp"
  "$program" completion zsh >"$share/zsh/site-functions/_ztp"
  "$program" completion fish >"$share/fish/vendor_completions.d/ztp.fish"
  for page in "$checkout"/{README.md,LICENSE*,docs}; do
    [[ ! -e $page ]] || cp -r --no-preserve=mode "$page" "$share/doc/ztp"
  done
}
