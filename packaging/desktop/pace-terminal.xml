<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-pace-journal">
    <comment>PACE Terminal journal</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="pace-terminal"/>
    <glob pattern="*.pace"/>
  </mime-type>
</mime-info>
