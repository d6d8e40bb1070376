//! Description lists, tables and figures, whose structure differs between LinuxDoc and DocBook.

use book::Node;

use super::{Converter, is_blank};

impl<'a> Converter<'a, '_> {
    /// LinuxDoc has terms and paragraphs in one run.
    pub(super) fn descriptions(&mut self, list: Node<'a>) {
        let children: Vec<_> = list.children().collect();
        self.writer.start("variablelist", &[], list.head());
        for entry in children.chunk_by(|_, next| !next.is("tag")) {
            let (term, body) = entry.split_at(usize::from(entry[0].is("tag")));
            let is_empty = |&node: &Node<'_>| {
                is_blank(node) || (node.is("p") && node.children().all(is_blank))
            };
            if term.is_empty() && body.iter().all(is_empty) {
                body.iter().for_each(|&node| self.node(node));
                continue;
            }
            self.writer.start("varlistentry", &[], entry[0].head());
            term.iter().for_each(|&term| self.wrap("term", &[], term));
            self.writer.start("listitem", &[], entry[0].head());
            body.iter().for_each(|&node| self.node(node));
            self.writer.end();
            self.writer.end();
        }
        self.writer.end();
    }

    /// Starts the formal element if there is a caption, else the informal one. Comments come first.
    fn start_captioned(&mut self, name: &str, element: Node<'a>, captions: &[Node<'a>]) {
        if !element.is("tabular") {
            element
                .children()
                .filter(|child| !child.is_element())
                .for_each(|child| self.node(child));
        }
        let name = if captions.is_empty() { format!("informal{name}") } else { name.to_owned() };
        self.writer.start(&name, &[], element.head());
        if let Some(first) = captions.first() {
            self.writer.start("title", &[], first.head());
            captions.iter().for_each(|&caption| self.children(caption));
            self.writer.end();
        }
    }

    pub(super) fn table(&mut self, table: Node<'a>) {
        let tabular = table.child("tabular").unwrap_or(table);
        let captions: Vec<_> =
            table.descendants().filter(|element| element.is("caption")).collect();
        let cells: Vec<_> =
            tabular.children().filter(|child| !child.is("caption") && !child.is("hline")).collect();
        let mut rows: Vec<_> = cells.split(|node| node.is("rowsep")).collect();
        let trailing =
            rows.pop_if(|row| row.iter().all(|&node| is_blank(node))).unwrap_or_default();
        let aligned = |letter| {
            [('l', "left"), ('c', "center"), ('r', "right")]
                .into_iter()
                .find(|(known, _)| *known == letter)
        };
        let alignments: Vec<_> =
            tabular.attribute("ca").unwrap_or_default().chars().filter_map(aligned).collect();
        let columns =
            rows.iter().map(|row| row.split(|node| node.is("colsep")).count()).max().unwrap_or(1);
        let at = table.head();
        self.start_captioned("table", table, &captions);
        self.writer.start("tgroup", &[("cols", &columns.to_string())], at);
        alignments
            .iter()
            .take(columns)
            .for_each(|(_, align)| self.writer.empty("colspec", &[("align", align)], at));
        self.writer.start("tbody", &[], at);
        for row in rows {
            self.writer.start("row", &[], at);
            for cell in row.split(|node| node.is("colsep")) {
                self.writer.start("entry", &[], at);
                cell.iter().for_each(|&node| self.node(node));
                self.writer.end();
            }
            self.writer.end();
        }
        trailing.iter().for_each(|&node| self.node(node));
        for _ in ["tbody", "tgroup", "table"] {
            self.writer.end();
        }
    }

    pub(super) fn figure(&mut self, figure: Node<'a>) {
        let at = figure.head();
        self.start_captioned(
            "figure",
            figure,
            &figure.child("caption").into_iter().collect::<Vec<_>>(),
        );
        self.writer.start("mediaobject", &[], at);
        for image in figure.elements() {
            let attributes = match (image.attribute("src"), image.attribute("file")) {
                (Some(file), _) => vec![("fileref", file)],
                (_, Some(file)) => vec![("fileref", file), ("format", "EPS")],
                _ => continue,
            };
            self.writer.start("imageobject", &[], at);
            self.writer.empty("imagedata", &attributes, image.head());
            self.writer.end();
        }
        self.writer.end();
        self.writer.end();
    }
}
