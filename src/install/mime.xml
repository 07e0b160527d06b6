<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-lsys">
    <comment>L-system</comment>
    <sub-class-of type="text/plain"/>
    <icon name="linden"/>
    <glob pattern="*.lsys"/>
  </mime-type>
</mime-info>
