<?xml version='1.0' encoding='UTF-8'?>
<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY t 'é<b/>'>]>
<a>&t;&#x41;<!-- c --><?p i?><![CDATA[<]]><b></b></a>
