#!/usr/bin/env bash
# Builds the structures of the molecular examples anew from their topologies, with GROMACS's own tools.
set -euo pipefail
examples=$(cd "$(dirname "$0")/../internal/gromacs/inputs/examples" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export GMX_MAXBACKUP=-1

quietly() { gmx -quiet "$@" >log 2>&1 || { cat log >&2 && exit 1; }; }

# atom RESIDUE_NUMBER RESIDUE NAME NUMBER X Y Z
atom() { printf '%5d%-5s%5s%5d%8.3f%8.3f%8.3f\n' "$@"; }

# relax NAME [MDP_LINE]... minimises packed.gro, and equilibrates it for 50 ps.
relax() {
  local example=$examples/$1
  shift
  { grep -E '^(coulombtype|rcoulomb|rvdw)' "$example/md.mdp" && printf '%s\n' 'integrator = steep' 'nsteps = 300'; } >minimise.mdp
  quietly grompp -f minimise.mdp -c packed.gro -p "$example/topol.top" -o minimise.tpr
  quietly mdrun -nt 1 -reprod -deffnm minimise
  {
    sed 's/^tau-t.*/tau-t = 0.2/' "$example/md.mdp"
    printf '%s\n' 'nsteps = 25000' 'gen-vel = yes' 'gen-seed = 1' 'ld-seed = 1' "$@"
  } >settle.mdp
  printf 'a 1\na 2\nq\n' | quietly make_ndx -f minimise.tpr -o index.ndx
  quietly grompp -f settle.mdp -c minimise.gro -p "$example/topol.top" -n index.ndx -o settle.tpr
  quietly mdrun -nt 1 -reprod -deffnm settle
  cut -c 1-44 settle.gro >"$example/conf.gro" # without the velocities
}

# pair NAME RESIDUE ATOM RESIDUE ATOM DISTANCE SCALE puts two atoms into water, and holds them together while that settles.
pair() {
  local waters
  waters=$(awk '$1 == "SOL" { print $2 }' "$examples/$1/topol.top")
  { printf 'pair\n2\n' && atom 1 "$2" "$3" 1 0.8 0.95 0.95 && atom 2 "$4" "$5" 2 "$(awk "BEGIN { print 0.8 + $6 }")" 0.95 0.95 && echo 1.9 1.9 1.9; } >pair.gro
  quietly solvate -cp pair.gro -cs spc216.gro -scale 0.42 -maxsol "$waters" -o wet.gro
  quietly editconf -f wet.gro -scale "$7" -o packed.gro
  relax "$1" 'pull = yes' 'pull-ngroups = 2' 'pull-ncoords = 1' 'pull-group1-name = a_1' 'pull-group2-name = a_2' \
    'pull-coord1-groups = 1 2' "pull-coord1-init = $6" 'pull-coord1-k = 20000'
}

{
  printf 'butane\n4\n'
  atom 1 BUT C1 1 0.068 0.221 0.26 && atom 1 BUT C2 2 0.197 0.305 0.26 && atom 1 BUT C3 3 0.326 0.221 0.26 && atom 1 BUT C4 4 0.455 0.305 0.26
  echo 0.525 0.525 0.525
} >one.gro
quietly genconf -f one.gro -nbox 4 4 4 -rot -seed 1 -o packed.gro
relax butane

pair nacl NA NA CL CL 0.27 1 # the box of the counted rate
pair kcl K K CL CL 0.31 0.985
pair methane CH4 C CH4 C 0.38 0.99
