# The Debian package. .ci/package sets the variables, and makes the files named under src.
name: bdds
version: ${VERSION}
arch: ${ARCH}
section: science
priority: optional
maintainer: The bdds maintainers
description: |
  proofs with binary decision diagrams, in extended resolution
  A prompt, a scripting language and a solver that refute Boolean formulas
  with BDDs, and write proofs that other programs can check.
contents:
  - { src: bdds, dst: /usr/bin/bdds }
  - { src: man/*, dst: /usr/share/man/man1/ }
  - { src: common/completions/bdds.bash, dst: /usr/share/bash-completion/completions/bdds }
  - { src: common/completions/bdds.zsh, dst: /usr/share/zsh/vendor-completions/_bdds }
  - { src: common/completions/bdds.fish, dst: /usr/share/fish/vendor_completions.d/bdds.fish }
  - { src: common/README.md, dst: /usr/share/doc/bdds/README.md }
  - { src: common/docs, dst: /usr/share/doc/bdds/docs, type: tree }
