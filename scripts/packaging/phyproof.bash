# shellcheck shell=bash
# Bash completion. Commands, options and operations come from the program itself.

_phyproof() {
    local program=$1 current=$2 previous=$3 command=${COMP_WORDS[1]} words=''
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        words=$("$program" --help | awk '/^  [a-z]/ {print $1}')
    elif [[ $current == -* ]]; then
        words=$("$program" help "$command" 2>/dev/null | awk '/^  --/ {sub(/\[.*/, "", $1); print $1}')
    elif [[ $previous == --lang ]]; then
        words='c python'
    elif [[ $previous == --format ]]; then
        words='c memh csv bbdev'
    elif [[ $previous == --plugin ]]; then
        words='reference faulty'
    elif [[ $previous == --only || $previous == calc ||
        ($command =~ ^(list|init)$ && $previous != --*) ]]; then
        words=$("$program" list | awk '{print $1}')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
    if [[ $previous == --plugin ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$current")
    fi
}

complete -o default -F _phyproof phyproof
