#!/bin/sh
# Makes a conda environment in a folder, unless it is there already with the same packages.
# Usage: conda_environment.sh FOLDER FILE.yml
#        conda_environment.sh FOLDER PACKAGE...
set -eu
folder=$(realpath -m "$1")
shift
case $1 in
  *.yml) wanted=$(sed -n '/^dependencies:/,$s/^ *- //p' "$1") ;;
  *) wanted=$* ;;
esac
[ "$(cat "$folder/wanted" 2>/dev/null)" != "$wanted" ] || exit 0

conda=$(command -v micromamba || command -v mamba || command -v conda ||
  printenv MAMBA_EXE || printenv CONDA_EXE) || {
  echo "This needs packages from conda-forge, and there is no micromamba, mamba or conda in PATH." \
    "Install one of them, and try again." >&2
  exit 1
}
if [ -n "$(ls -A "$folder" 2>/dev/null)" ] && [ ! -d "$folder/conda-meta" ]; then
  echo "$folder is in the way, and is no conda environment. Move it, and try again." >&2
  exit 1
fi
echo "Making $folder with $conda"
rm -rf "$folder"
set -f
# shellcheck disable=SC2086
"$conda" create --yes --quiet --prefix "$folder" --override-channels -c conda-forge $wanted
echo "$wanted" >"$folder/wanted"
