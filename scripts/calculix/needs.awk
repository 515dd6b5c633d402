# Prints which of the features that `trial` knows a job needs: none, unless it has a material of ours.
#
#   awk -f needs.awk JOB [NAME...]
#
# Run it in the folder of JOB.inp, from which CalculiX finds included files too. The NAMEs are those
# of the materials in JOB.rin, which count if the job is a restart.

function parameter(line, name) {
    return match(line, "," name "=[^,]*") ? substr(line, RSTART + length(name) + 2, RLENGTH - length(name) - 2) : ""
}

function material(name) {
    ours = name ~ /^@ABAQUS(NL)?_PHASEMAT/
    is_mrp = ours && name ~ /@MRP/
    if (ours) needs["loading"]
    if (ours && name ~ /^@ABAQUSNL/) needs["nlgeom"]
}

function keyword(line) {
    if (line ~ /^\*MATERIAL(,|$)/) material(parameter(line, "NAME"))
    else if (line ~ /^\*USERMATERIAL/ && ours && parameter(line, "CONSTANTS") + 0 > 21) needs["constants"]
    else if (line ~ /^\*[A-Z]*SECTION/ && line ~ /,ORIENTATION=/ && line ~ /=@ABAQUSNL_PHASEMAT/) needs["orientation"]
    else if (line ~ /^\*ORIENTATION/) has_axes = 1
    else if (line ~ /^\*SHELLSECTION.*,COMPOSITE/) has_layers = 1
    else if (line ~ /^\*RESTART.*,READ/) { needs["restart"]; has_past = 1 }
    else if (line ~ /^\*RESTART/) needs["restart-later"]
    else if (line ~ /^\*ENDSTEP/ || line ~ /^\*CONTACTPAIR.*SURFACETOSURFACE/) has_past = 1
    else if (line ~ /^\*INITIALCONDITIONS.*TYPE=STRESS/) has_past = 1
    else if (line ~ /^\*INITIALCONDITIONS.*TYPE=PLASTICSTRAIN/) needs["initial-strain"]
    else if (line ~ /^\*INITIALCONDITIONS.*TYPE=SOLUTION/ && line !~ /,USER/) sets_state = 1
    else if (line ~ /^\*MODELCHANGE.*TYPE=ELEMENT/) {
        if (line ~ /,ADD=WITHSTRAIN/) needs["with-strain"]
        else if (line ~ /,(ADD|MECHSTRAINTORESIDUAL)/) needs["strain-free"]
    } else if (line ~ /^\*(DYNAMIC|(UN)?COUPLEDTEMPERATURE-DISPLACEMENT)/ && line !~ /,STEADYSTATE/) {
        if (line ~ /,EXPLICIT/) needs["explicit"]
        if (has_past) needs["dynamic"]
    }
}

function included(text,    parts) {
    sub(/^[^=]*=/, "", text)
    if (split(text, parts, "\"") > 2) text = parts[2]
    else gsub(/[ \t\r]|,.*/, "", text)
    return text ~ /^\// ? text : "./" text
}

# CalculiX ignores blanks and letter case, and nests ten files at most.
function read(file, depth,    text, line, is_count, is_version) {
    if (depth > 10 || file in open) return
    open[file]
    while ((getline text < file) > 0) {
        if (!is_count && !is_version && !index(text, "*")) continue
        line = toupper(text)
        gsub(/[ \t\r]/, "", line)
        if (line == "" || line ~ /^\*\*/) continue
        if (line ~ /^\*INCLUDE/) read(included(text), depth + 1)
        else if (line ~ /^\*/) keyword(line)
        else if (is_count && line + 0 > 6) has_long_state = 1
        else if (is_version && line + 0 == 2) needs["expansion"]
        is_version = is_mrp && line ~ /^\*USERMATERIAL/
        is_count = line ~ /^\*DEPVAR/
    }
    close(file)
    delete open[file]
}

BEGIN {
    read("./" ARGV[1] ".inp", 1)
    if (sets_state && has_long_state) needs["initial-state"]
    if ("restart" in needs) for (i = 2; i < ARGC; i++) material(ARGV[i])
    if (has_axes && has_layers && "nlgeom" in needs) needs["orientation"]
    if ("loading" in needs) for (feature in needs) print feature
}
