//! Real universities. The agreements with them are made up.

/// Each line has the name of a country, and then its universities.
const ERASMUS: &str = "\
Austria: University of Vienna; TU Wien; University of Graz; University of Innsbruck
Belgium: KU Leuven; Ghent University; Université de Liège
Croatia: University of Zagreb
Czechia: Charles University; Masaryk University; Czech Technical University in Prague
Denmark: Aarhus University; Aalborg University; Technical University of Denmark
Estonia: University of Tartu; Tallinn University of Technology
Finland: Aalto University; University of Helsinki; University of Jyväskylä; Åbo Akademi University
France: Université Grenoble Alpes; INSA Lyon; Université de Strasbourg; Université Côte d'Azur; Sciences Po
Germany: RWTH Aachen University; Universität Münster; Technische Universität München; Universität zu Köln
Germany: Universität Mannheim; Universität Hamburg
Greece: Aristotle University of Thessaloniki
Hungary: Eötvös Loránd University; Corvinus University of Budapest
Iceland: Reykjavík University
Ireland: Trinity College Dublin; University College Cork; University of Galway
Italy: Università di Bologna; Politecnico di Milano; Università di Trento; Università di Padova
Italy: Università di Sassari; Politecnico di Torino
Latvia: Riga Technical University
Lithuania: Vilnius University
Norway: University of Oslo; University of Bergen; University of Stavanger
Poland: Jagiellonian University; University of Warsaw; University of Łódź; University of Wrocław
Portugal: Universidade do Porto; Universidade de Lisboa; Universidade de Coimbra
Romania: Babeș-Bolyai University
Slovenia: University of Ljubljana
Spain: Universidad de Granada; Universitat de València; Universitat Politècnica de Catalunya
Spain: Universidad Autónoma de Madrid; Universidad de Sevilla; Universidad de Málaga
Sweden: Lund University; Uppsala University; Linköping University; Umeå University
Türkiye: Boğaziçi University; Koç University; Middle East Technical University";

const OVERSEAS: &str = "\
Argentina: Universidad de Buenos Aires
Australia: University of Melbourne; Monash University; University of Queensland; University of Sydney
Brazil: Universidade de São Paulo; Universidade Estadual de Campinas
Canada: McGill University; University of Waterloo; Université de Montréal; University of Calgary
Chile: Pontificia Universidad Católica de Chile
China: Tsinghua University; Fudan University; Zhejiang University
Colombia: Universidad de los Andes
India: Indian Institute of Technology Madras
Indonesia: Institut Teknologi Bandung; Universitas Gadjah Mada
Japan: Kyoto University; Tohoku University; Waseda University
Malaysia: Universiti Malaya
Mexico: Tecnológico de Monterrey
New Zealand: University of Auckland; University of Otago
Singapore: National University of Singapore; Nanyang Technological University
South Africa: Stellenbosch University; University of Cape Town
South Korea: Yonsei University; Seoul National University
Thailand: Chulalongkorn University
United States: Purdue University; University of Arizona; Georgia Institute of Technology";

pub struct PartnerUniversity {
    pub name: &'static str,
    pub country: &'static str,
    pub is_overseas: bool,
}

pub fn partner_universities() -> Vec<PartnerUniversity> {
    let mut universities = Vec::new();
    for (list, is_overseas) in [(ERASMUS, false), (OVERSEAS, true)] {
        for (country, names) in list.lines().filter_map(|line| line.split_once(": ")) {
            universities.extend(names.split("; ").map(|name| PartnerUniversity {
                name,
                country,
                is_overseas,
            }));
        }
    }
    universities
}
