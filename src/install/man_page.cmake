# Writes linden.1.gz from what LINDEN prints for --help, so that the two cannot differ.
function(append_help)
  execute_process(COMMAND ${LINDEN} ${ARGN} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
  set(help "${help}" PARENT_SCOPE)
  string(REPLACE "\\" "\\e" help "${help}")
  string(REPLACE "-" "\\-" help "${help}")
  string(REPLACE "\n" "\n\\&" help "${help}")
  file(APPEND linden.1 ".nf\n${help}\n.fi\n")
endfunction()

file(WRITE linden.1 ".TH LINDEN 1 \"\" \"linden ${VERSION}\"
.SH NAME
linden \\- a real-time 3D viewer for L-systems
.SH DESCRIPTION
")
append_help()
string(REGEX MATCH "Commands:\n(  [^\n]*\n)+" commands "${help}")
string(REGEX MATCHALL "\n  [a-z]+" commands "${commands}")
foreach(command IN LISTS commands)
  string(STRIP ${command} command)
  file(APPEND linden.1 ".SS linden ${command}\n")
  append_help(${command})
endforeach()
file(APPEND linden.1 ".SH EXIT STATUS
0 when done, 1 for a bad model or failed work, and 2 for bad usage.
.SH SEE ALSO
The manual in share/doc/linden, and F1 in the viewer.
")
file(ARCHIVE_CREATE OUTPUT linden.1.gz PATHS linden.1 FORMAT raw COMPRESSION GZip)
